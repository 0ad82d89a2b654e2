"""The wind round the mounting."""
