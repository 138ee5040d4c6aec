"""Users' own solvers: Python functions and programs."""
