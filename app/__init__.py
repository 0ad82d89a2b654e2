"""How hot a PV panel gets, what that costs, and what a cooler wins back."""
