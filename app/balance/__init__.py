"""A case, its weather and its laws in, the energy balance out."""
