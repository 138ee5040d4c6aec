"""Run solvers in sandboxes, which are supervised child processes, and spread the work over threads or a cluster."""
