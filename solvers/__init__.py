"""Solvers of p·x + q·y + l·z = n. Internal: the promised API is `crossval.__all__`."""
