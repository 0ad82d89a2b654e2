"""Convection laws: from the wind and a module's temperature to h. `law.py` has the interface."""
