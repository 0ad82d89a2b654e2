"""Saved results in; contours, charts and report out."""
