"""Flows between plates."""
