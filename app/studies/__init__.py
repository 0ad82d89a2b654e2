"""One module for each kind of study; each chains geometry and solvers."""
