"""Many instances: families, settings, the store, and what is read back from it."""
