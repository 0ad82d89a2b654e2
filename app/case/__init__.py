"""Text in, a checked `Case` out."""
