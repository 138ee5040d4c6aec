"""Define the rules, each of which says which combinations of three solutions are allowed.

docs/development.md says how to add a rule. The modules are:

rule            the base class of all rules
as_conjectured  the conjecture's s1 − s2 + s3, counted in closed form
fixed_weights   weights that the user chooses; `placings` finds their witnesses
four_steps      the paper's Steps 1 to 4
any_weights     the paper's Proposition 3.2
listed          the combinations that a user's function yields
"""

from functools import partial

from crossval.conjecture.rules.any_weights import AnyWeights
from crossval.conjecture.rules.as_conjectured import AsConjectured
from crossval.conjecture.rules.four_steps import FourSteps
from crossval.conjecture.rules.rule import RuleFor

PAPERS_RULES = ("combine-union", "combine-faces", "four-step", "combine-affine")
RULES: dict[str, RuleFor] = {
    "combine-union": partial(AsConjectured, reading="union"),
    "combine-faces": partial(AsConjectured, reading="faces"),
    "four-step": FourSteps,
    "combine-affine": AnyWeights,
}
"""The built-in rules, keyed by the name that `--solver` accepts.

If a solver has the same name as a rule, the rule's combinations give exactly the solutions that the solver returns.
"""
