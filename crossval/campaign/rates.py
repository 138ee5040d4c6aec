"""Compute statistics on the solvers that may miss solutions, which are called sound solvers.

The statistics give the share of the solutions that each solver finds, and the number of equations on which it misses
some.
"""

from collections import Counter, defaultdict
from collections.abc import Mapping

from crossval.campaign.store import Store, totals
from crossval.campaign.store.rows import BAND_EDGES
from crossval.documents.runs import Base, RateRow, Reach, Share, SharesByBase, Standing
from solvers import registry

_LOWER_EDGES = ("0", *map(str, BAND_EDGES))


def _empty() -> Share:
    return Share(instances=0, failed=0, solutions=0, reached=0)


def _add(share: Share, solutions: int, reached: int, times: int = 1) -> None:
    share["instances"] += times
    share["solutions"] += times * solutions
    share["reached"] += times * reached
    if reached < solutions:
        share["failed"] += times


class SoundRates:
    """Totals of the solutions found by each solver that may miss solutions, computed in one pass over a run.

    Such a solver is called sound, because it promises only that everything it returns is a solution.
    """

    def __init__(self, store: Store, promises: Mapping[str, str], standing: Mapping[str, Standing]) -> None:
        sound = [name for name, promise in promises.items() if promise == "sound"]
        own = {solver.name for solver in store.settings.solvers if solver.kind != "built-in"}
        self._hypotheses = {name: each for name in sound if name not in own and (each := registry.hypotheses(name))}
        # Solvers are compared on the equations on which all of them were judged. A solver that broke its promise or was
        # never judged is left out, because few such equations would remain.
        usable = [name for name in sound if standing[name] not in ("broken", "unchecked")]
        self._compared = usable if len(usable) > 1 and own.intersection(usable) else []
        self._bands: dict[int, dict[str, Counter[str]]] = defaultdict(lambda: defaultdict(Counter))
        self.shares: SharesByBase = {"common_within_hypotheses": {}, "within_hypotheses": {}, "common": {}, "all": {}}
        self.percentages: dict[tuple[Base, str], Counter[int]] = defaultdict(Counter)
        """Histograms of the percentage of an equation's solutions that a solver found, rounded down.

        For example, `percentages["all", "mine"][75] == 4` means that the solver "mine" found 75% of the solutions on
        four equations. The first part of the key names a set of equations, such as "all" or "within_hypotheses". Only
        solvable equations are counted.
        """
        self.coverage = {
            name: Reach(**_empty(), hypotheses=assumed.text, within_hypotheses=_empty())
            for name, assumed in self._hypotheses.items()
        }
        for equation in totals.reached_by_equation(store, sound):
            self._add(equation)

    def _add(self, equation: totals.Reached) -> None:
        meeting_hypotheses = [name for name, assumed in self._hypotheses.items() if assumed.hold(equation.instance)]
        is_common = all(name in equation.reached for name in self._compared)
        methods = [name for name in self._compared if name in self._hypotheses]
        meets_all_hypotheses = bool(methods) and all(name in meeting_hypotheses for name in methods)
        for name, reached in equation.reached.items():
            bases: list[Base] = ["all"]
            if name in meeting_hypotheses:
                bases.append("within_hypotheses")
                _add(self.coverage[name]["within_hypotheses"], equation.solutions, reached, equation.listed[name])
                self._bands[equation.band][name].update(judged=1, failed=int(reached < equation.solutions))
            if is_common and name in self._compared:
                bases.append("common")
                if meets_all_hypotheses:
                    bases.append("common_within_hypotheses")
            for base in bases:
                _add(self.shares[base].setdefault(name, _empty()), equation.solutions, reached)
                if equation.solutions:
                    self.percentages[base, name][100 * reached // equation.solutions] += 1
            if name in self.coverage:
                _add(self.coverage[name], equation.solutions, reached, equation.listed[name])

    @property
    def by_band(self) -> list[RateRow]:
        """The failure rates of the paper's methods that combine solutions, with one row for each range of n / (p·q·l).

        Only the equations that meet the method's hypotheses in the paper are counted.
        """
        upper_edges = [*_LOWER_EDGES[1:], None]
        return [
            RateRow(lower=_LOWER_EDGES[band], upper=upper_edges[band], solvers={n: dict(r) for n, r in rates.items()})
            for band, rates in sorted(self._bands.items())
        ]
