"""Z3's models, printed as Z3 prints them. It needs z3-solver from PyPI.

crossval run --instances 60 --max-n 60 --command 'python examples/with_z3.py' --keep-alive
"""

import sys

import z3

for line in sys.stdin:
    *coefficients, n = map(int, line.split())
    unknowns = z3.Ints([f"x{i + 1}" for i in range(len(coefficients))])
    solver = z3.Solver()
    solver.add(sum(a * x for a, x in zip(coefficients, unknowns, strict=True)) == n, *(x >= 0 for x in unknowns))
    while solver.check() == z3.sat:
        print(model := solver.model())
        solver.add(z3.Or([x != model[x] for x in unknowns]))
    print("end", flush=True)
