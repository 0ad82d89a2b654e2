"""The parts that reports are made of, and their HTML."""
