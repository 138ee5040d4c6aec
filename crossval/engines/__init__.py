"""ILP engines through PuLP and by themselves, and exported models."""
