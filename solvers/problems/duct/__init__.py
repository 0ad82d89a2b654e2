"""Flow between parallel plates."""
