"""List the solutions for `solve` when no solver is named.

The solutions are checked as they are produced. This package is not used to certify answers.
"""
