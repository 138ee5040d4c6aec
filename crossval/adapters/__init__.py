"""Load a user's plug-in file, run a user's external program, and diagnose how a solver's process failed."""
