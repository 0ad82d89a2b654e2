"""Published heat transfer and friction correlations."""
