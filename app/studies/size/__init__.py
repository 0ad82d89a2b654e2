"""`pvtherm size`: the search for a cooler's dimensions."""
