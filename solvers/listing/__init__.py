"""List the solutions for `solve` when no solver is named.

`arrays` checks the solutions as they are produced. The judge also uses `walk`, to find the true list of solutions of an
equation with many variables.
"""
