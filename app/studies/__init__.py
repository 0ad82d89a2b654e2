"""One folder for each study. `table` lists those that a case can name."""
