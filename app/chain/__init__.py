"""What a pvlib ModelChain says of its weather and its mounts, in the terms of a case."""
