"""Running solvers apart from the judge: sandboxes, and the pools that keep them busy."""
