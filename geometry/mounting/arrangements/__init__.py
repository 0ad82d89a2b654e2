"""How the modules stand on their support. Each file holds one `Arrangement`."""
