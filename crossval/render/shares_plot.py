"""The plot of `shares`. Floats place marks only.

The share jumps with the class of n, so lines between neighbours would fill the plot. Each rule has a panel of dots
instead, and a dot's colour tells how many faces are live, which is what makes the bands.
"""

import textwrap
from itertools import combinations
from math import gcd

from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator, PercentFormatter

from crossval.documents import SharesDocument
from crossval.render import pictures
from crossval.render.words.conjecture import rule_label, totals_by_rule
from crossval.render.words.numbers import equation, percent

LIVE_FACES = {3: ("three", "#0072b2", "o"), 2: ("two", "#e69f00", "s"), 1: ("at most one", "#c43c00", "X")}
"""By their number: its word, and the colour and shape of its marks."""
LONGEST_LABEL = 10**7
"""An n with more digits is given by its distance from the first."""


def _live_faces(coefficients: list[int], n: int) -> int:
    return max(1, sum(n % gcd(*pair) == 0 for pair in combinations(coefficients, 2)))


@pictures.style()
def plot(shares: SharesDocument) -> Figure:
    rows = [row for row in shares["rows"] if row["count"]]
    first, last = shares["rows"][0]["n"], shares["rows"][-1]["n"]
    origin = first if last >= LONGEST_LABEL else 0
    unit_digits = max(0, len(str(last - origin)) - 6) if origin else 0
    totals = totals_by_rule(shares)
    figure = Figure(figsize=(8, 1.4 + 1.7 * len(totals)), layout="constrained")
    panels = figure.subplots(len(totals), sharex=True, squeeze=False)[:, 0]
    bands = {
        live: [row for row in rows if _live_faces(shares["coefficients"], row["n"]) == live] for live in LIVE_FACES
    }
    for axes, (name, total) in zip(panels, totals.items(), strict=True):
        for live, band in bands.items():
            word, colour, marker = LIVE_FACES[live]
            across = [(row["n"] - origin) / 10**unit_digits for row in band]
            heights = [row["covered"][name] / row["count"] for row in band]
            size = min(24, max(2, 3500 / (len(rows) or 1)))
            is_crowd = len(band) > pictures.RASTERIZED
            axes.scatter(across, heights, s=size, c=colour, marker=marker, linewidths=0, rasterized=is_crowd)
            if band and len(band) < len(rows) and axes is panels[0]:  # an empty series has a mark that can be seen
                axes.scatter([], [], s=30, c=colour, marker=marker, linewidths=0, label=word)
        reached = f"{percent(total.covered, total.solutions)} of all these solutions" if rows else "no n has a solution"
        label = textwrap.shorten(rule_label(shares, name), 70, placeholder=" …")
        axes.set_title(f"{label}: {reached}", loc="left", fontsize=10)
        axes.set_ylim(-0.06, 1.06)
        axes.yaxis.set_major_formatter(PercentFormatter(1))
        axes.grid(axis="y", color="#e3e6ea")
        axes.set_axisbelow(True)
        axes.spines[["top", "right"]].set_visible(False)
    panels[-1].xaxis.set_major_locator(MaxNLocator(integer=True, steps=[1, 2, 5, 10], min_n_ticks=1))
    panels[-1].ticklabel_format(axis="x", style="plain", useOffset=False)
    shifted = f"n − {origin}" if origin < 10**40 else "n − the first n"
    panels[-1].set_xlabel((shifted if origin else "n") + (f", in units of 10^{unit_digits}" if unit_digits else ""))
    figure.supylabel("share of the solutions that is covered", fontsize=10)
    figure.suptitle(textwrap.fill(equation([*shares["coefficients"], "n"]), 70, max_lines=3, placeholder=" …"))
    if panels[0].get_legend_handles_labels()[0]:
        title = "live faces: pairs of coefficients whose gcd divides n"
        figure.legend(loc="outside lower center", ncols=3, frameon=False, title=title)
    return figure
