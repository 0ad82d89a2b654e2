"""Saved results in; pictures and a report out."""
