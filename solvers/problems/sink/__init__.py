"""A plate-fin sink, as two sections."""
