"""Tools for drawing charts."""
