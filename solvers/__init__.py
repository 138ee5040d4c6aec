"""Every method of solving a1·x1 + … + ak·xk = n. Internal: the promised API is `crossval.__all__`.

- `interface`, `instance`: what a solver takes and gives. `registry` names the built-in ones.
- `paper`: the methods of He, Shiue and Venkat. `repair`: the conjecture, repaired.
- `independent`: the methods that certify, which share no code with those.
- `counting`, `listing`: what `count` and `solve` use when no solver is named.
- `bounds`, `presolve`: how much there is to search, and which variables can be left out.
"""
