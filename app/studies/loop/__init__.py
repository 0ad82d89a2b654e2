"""A thermosiphon in its steady state."""
