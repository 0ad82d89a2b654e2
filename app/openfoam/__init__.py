"""A wind case, written out for OpenFOAM's simpleFoam."""
