"""crossval's repair of the paper's conjecture, under which every solution has the form s1 − s2 + s3.

The repair takes s_i from the whole line of integer solutions whose coordinate i is 0, with negative coordinates
allowed. If that line has no integer point, the nearest parallel line with a positive coordinate i that has one is used
instead. docs/mathematics.md has the proof.
"""
