"""A floor with bodies above it, in the wind: the one shape behind every mounting."""
