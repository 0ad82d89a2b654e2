"""`pvtherm sweep`: any study at many points."""
