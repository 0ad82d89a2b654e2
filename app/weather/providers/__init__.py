"""One file for each provider of weather. `formats` lists them."""
