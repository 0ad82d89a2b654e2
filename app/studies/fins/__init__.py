"""A plate-fin heat sink."""
