"""Solvers that use no method of the paper under test, and import nothing from `solvers.paper`."""
