"""Solvers that owe nothing to the paper, and import nothing from `solvers.paper`."""
