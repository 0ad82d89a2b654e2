"""Physics, without files or printing."""
