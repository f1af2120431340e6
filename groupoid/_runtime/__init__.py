"""What the whole process shares: the cache, lazy imports, progress and warnings."""
