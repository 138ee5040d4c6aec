"""Which solvers are under test, and on what terms."""
