"""Weather files, as their providers and users write them."""
