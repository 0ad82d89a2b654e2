"""Field runs in, cached laws out."""
