"""Generate a run's instances: the families of instances, and the plan that gives each instance its number."""
