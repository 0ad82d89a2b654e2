"""Dimensions in; points, cells and named groups out."""
