"""Making a run's instances: the families, and which instance has which number."""
