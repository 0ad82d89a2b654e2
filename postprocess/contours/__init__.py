"""Tools for drawing fields."""
