"""Example case folders."""
