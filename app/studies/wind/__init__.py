"""Fields round the mounting, for given winds."""
