"""What a run may use: processes, the cache, progress and limits."""
