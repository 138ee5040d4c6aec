"""Count the solutions with the barvinok library, by Verdoolaege and others, through its Python binding islpy.

The library receives only the equation and the conditions x_i ≥ 0. Variables whose coefficients exceed n are left out.
"""

from typing import Any

from solvers import memory
from solvers.bounds import points_within
from solvers.independent.cones.effort import cones_of_equation
from solvers.instance import Instance
from solvers.interface import Unavailable, independent_solver, require

MAX_COEFFICIENTS = 24
MAX_SECONDS = 1200
"""The longest estimated running time that the solver accepts, in seconds on the machine of docs/performance.md."""
MAX_DIGITS = 4000
"""The most decimal digits that a count may have.

The library returns the count as a string, and Python converts at most 4,300 digits from a string to an integer.
"""
REMEDY = "install crossval's extra [barvinok], as by `pip install islpy-barvinok`"


def _library() -> Any:
    try:
        import islpy
    except (ImportError, OSError) as error:
        memory.raise_if_the_cause(error)
        raise Unavailable(f"it is not installed; {REMEDY}") from None
    if not hasattr(islpy.Set, "card"):
        raise Unavailable(f"this islpy was built without barvinok; uninstall it, and {REMEDY}")
    return islpy


def polytope(instance: Instance) -> Any:
    """Return the solutions of `instance` as an `islpy.Set`. The set's method `card` counts them."""
    names = [f"x{place}" for place in range(instance.k)]
    terms = " + ".join(f"{a}{name}" for a, name in zip(instance.coefficients, names, strict=True))
    variables = ", ".join(names)
    return _library().Set(f"{{ [{variables}] : {terms} = {instance.n} and {variables} >= 0 }}")


def _used(instance: Instance) -> list[int]:
    """Return the coefficients that are at most n, because only their variables can be nonzero.

    If every coefficient exceeds n, return just the first coefficient, so that the equation still has a variable.
    """
    used = [a for a in instance.coefficients if a <= instance.n]
    return used or [instance.coefficients[0]]


def _cost(instance: Instance) -> int:
    """Return the estimated time to count the solutions of `instance`, in nanoseconds."""
    used = _used(instance)
    cost_of_a_cone = 100 * len(used) ** 3 * (3 + max(used).bit_length() // 5)
    return 300_000 + cones_of_equation(used) * cost_of_a_cone


def count(instance: Instance) -> int:
    """Return the number of solutions. Raise `OutOfRange` if `instance` exceeds one of this solver's limits."""
    used = _used(instance)
    require(len(used) <= MAX_COEFFICIENTS, f"more than {MAX_COEFFICIENTS} of the coefficients are ≤ n")
    require(_cost(instance) <= MAX_SECONDS * 10**9, f"the count would take more than {MAX_SECONDS:,} seconds")
    bound = points_within(sorted(used)[1:], instance.n)
    require(bound < 10**MAX_DIGITS, f"the count could have more than {MAX_DIGITS:,} digits")
    text = str(polytope(Instance(*used, instance.n)).card())  # for example, "{ 7 }"
    return int(text.strip("{ }"))


SOLVER = independent_solver(
    name="barvinok",
    place="the barvinok library",
    method="the library barvinok, through islpy",
    range=(
        f"at most {MAX_COEFFICIENTS} coefficients that are ≤ n, an estimated time of at most {MAX_SECONDS:,} seconds, "
        f"and a count of at most {MAX_DIGITS:,} digits"
    ),
    counter=count,
    library="islpy-barvinok",
    cost=_cost,
    probe=_library,
)
