"""Flow and heat between parallel plates."""
