"""A module, and any coolers, through the weather."""
