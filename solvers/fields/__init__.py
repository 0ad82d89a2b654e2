"""The general solver of 2D flow and temperature. It knows no geometry."""
