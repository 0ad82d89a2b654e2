"""Bodies in the wind."""
