"""The benchmarks of `pvtherm verify`, each solved by the production solver."""
