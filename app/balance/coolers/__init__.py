"""The balance of a module with a cooler on it."""
