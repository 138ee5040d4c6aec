"""Rules: which combinations of three solutions are allowed. docs/development.md says how to add one.

rule            what every rule answers
as_conjectured  s1 − s2 + s3, in closed form
fixed_weights   other weights; `placings` solves for their witnesses
four_steps      the paper's Steps 1 to 4
any_weights     the paper's Proposition 3.2
listed          what a user's function yields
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
"""By the name that `--solver` takes. Where a solver has that name, the rule covers just what the solver returns."""
