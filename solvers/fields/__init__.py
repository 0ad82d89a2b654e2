"""Two-dimensional flow and temperature fields."""
