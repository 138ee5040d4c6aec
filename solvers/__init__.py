"""Every method of solving a1·x1 + … + ak·xk = n over the nonnegative integers.

This package is internal. The public API is `crossval.__all__`.

- `instance` and `interface` define what a solver takes and returns. `registry` lists the built-in solvers.
- `paper` contains the methods of He, Shiue and Venkat. `repair` contains crossval's repair of their conjecture.
- `independent` contains the methods that do not come from the paper. They import nothing from `paper` or `repair`.
- `counting` and `listing` implement `count` and `solve` when no solver is named.
- `bounds` estimates the size of a search. `presolve` removes the variables that must be 0.
- `memory` recognizes errors that are caused by a lack of memory.
"""
