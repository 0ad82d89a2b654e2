"""Properties of air, liquids and solids."""
