"""Decide which solutions equal s1 − s2 + s3 for boundary solutions s1, s2 and s3, as the paper conjectures.

A boundary solution has a zero coordinate, and every other solution is interior. Face i is the set of solutions whose
coordinate i is 0. A witness of a solution is a triple (s1, s2, s3), with weights, that gives the solution. A solution
is covered if it has a witness or lies on the boundary. The conjecture fails for n if some solution is not covered.

In the union reading of the conjecture, s1, s2 and s3 may lie in any faces. In the strict reading, s_i must lie in face
i. docs/mathematics.md has the proofs.
"""
