"""The problems that are posed to the field solver."""
