"""Plot the result of `crossval shares`: for each n, the fraction of the solutions that each combination rule produces.

Each rule has a panel, with one dot for each n that has a solution. The dots are not joined, because the fraction jumps
from one n to the next and lines would fill the plot.

The dots form bands according to how many of gcd(p, q), gcd(p, l) and gcd(q, l) divide n, so a dot's marker shows that
number. Floating-point numbers are used only for positions in the figure.
"""

from itertools import combinations
from math import gcd

from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from crossval.conjecture.rules import RULES
from crossval.documents import SharesDocument
from crossval.render.notation import combination_name, name_in_figure, rule_name, typeset_equation
from crossval.render.sheet import GREY, TIE, Mark, Sheet
from crossval.render.words.conjecture import RuleTotals, totals_by_rule
from crossval.render.words.numbers import many, percent
from solvers.instance import Instance

# A face (the solutions with one given coordinate zero) is called live if its gcd divides n. A count of 0 also uses the
# key 1.
LIVE_FACES = {
    3: ("three", Mark("o", "#0072b2")),
    2: ("two", Mark("s", "#f0ad2d")),
    1: ("at most one", Mark("X", "#330f00")),
}
"""The legend text and the marker for a dot of the plot, which stands for one value of n.

The key is how many of gcd(p, q), gcd(p, l) and gcd(q, l) divide n. This count matters because a solution with z = 0 can
exist only if gcd(p, q) divides n, and likewise for x and y.
"""
LONGEST_LABEL = 10**7
"""From this value of n on, the tick labels would be too long to print in full.

If the plot reaches this value, each tick shows n − n0 instead of n, where n0 is the first n in the plot.
"""
LOWEST_PANEL_EMS, HIGHEST_PANEL_EMS = 3, 8


def _live_faces(coefficients: list[int], n: int) -> int:
    return max(1, sum(n % gcd(*pair) == 0 for pair in combinations(coefficients, 2)))


def _name(shares: SharesDocument, name: str) -> str:
    """Return the name that the plot shows for a rule. `name` is the rule's key in the rows of `shares`."""
    if name in RULES:
        return rule_name(RULES[name](Instance(*shares["coefficients"], 0)))
    kind, _, reading = name.partition("-")
    if kind == "weights" and "weights" in shares:
        return combination_name(shares["weights"], reading or shares["reading"])
    return "the conjecture, repeated in rounds" if name == "rounds" and shares.get("rounds") else name_in_figure(name)


def _heading(name: str, total: RuleTotals) -> str:
    reached = f"{percent(total.covered, total.solutions)} of all solutions" if total.solutions else "no solution"
    return f"{name}: {reached.replace(' ', TIE)}"


def _axis(first: int, last: int, most_ticks: int) -> tuple[dict[int, str], str]:
    """Return the tick labels and the axis label for a horizontal axis on which n runs from `first` to `last`.

    The tick labels are keyed by their value of n. `most_ticks` limits the number of intervals between ticks.
    """
    origin = first if last >= LONGEST_LABEL else 0
    digits = max(0, len(str(last - origin)) - 6) if last >= LONGEST_LABEL else 0
    locator = MaxNLocator(most_ticks, integer=True, steps=[1, 2, 5, 10], min_n_ticks=1)
    values = map(round, locator.tick_values((first - origin) // 10**digits, (last - origin) // 10**digits))
    ticks = {n: str(value) for value in values if first <= (n := origin + value * 10**digits) <= last}
    shifted = f"$n$ − {origin}" if origin < 10**15 else "$n$ − the first $n$"
    return ticks, (shifted if origin else "$n$") + (f", in units of $10^{{{digits}}}$" if digits else "")


def plot(shares: SharesDocument, width: float | None) -> Figure:
    """Return the figure for `shares`, with one panel for each rule.

    `width` is the width of a figure for print in PDF points (1/72 inch), or None for a figure for the screen. If a
    figure for print is not tall enough for all the panels, a note says how many rules are left out.
    """
    sheet = Sheet(width, 50, [typeset_equation([*shares["coefficients"], "n"])])
    rows, first, last = [row for row in shares["rows"] if row["count"]], shares["rows"][0]["n"], shares["rows"][-1]["n"]
    bands = {
        live: [row for row in rows if _live_faces(shares["coefficients"], row["n"]) == live] for live in LIVE_FACES
    }
    em, tick_width = sheet.em, sheet.measure(str(last)[:7])
    left, right = sheet.margin + 4.2 * em, sheet.width - sheet.margin - tick_width / 2
    ticks, axis_label = _axis(first, last, min(8, int((right - left) // (tick_width + em))))

    def across(n: int) -> float:
        return left + em / 2 + (right - left - em) * ((n - first) / (last - first) if last > first else 0.5)

    headings = {name: _heading(_name(shares, name), total) for name, total in totals_by_rule(shares).items()}
    # Each panel needs its heading and a gap. The axis, the legend and the notes take up to eight lines.
    extra = max(len(sheet.wrap(text, right - left)) for text in headings.values()) * sheet.leading + 2 * em
    room, top = sheet.greatest_height - 8 * sheet.leading, sheet.bottom
    drawn = list(headings)[: int(min(len(headings), room / (extra + LOWEST_PANEL_EMS * em)))]
    height = min(room / len(drawn) - extra, HIGHEST_PANEL_EMS * em, 0.35 * (right - left))
    size = min(0.5 * em, max(0.27 * em, 0.14 * (right - left) / (len(rows) or 1) ** 0.5))
    for name in drawn:
        sheet.paragraph(headings[name], left=left)
        zero = sheet.bottom + 0.5 * em + height
        for share in 0, 0.5, 1:
            sheet.line([(left, zero - share * height), (right, zero - share * height)], "#dde1e6")
            sheet.text(left - 0.3 * em, zero - share * height, [f"{share:.0%}"], "right")
        sheet.line([(left, zero - height), (left, zero + em / 2), (right, zero + em / 2)], GREY)
        for n in ticks:
            sheet.line([(across(n), zero + em / 2), (across(n), zero + 0.8 * em)], GREY)
        for live, band in bands.items():
            dots = [(across(row["n"]), zero - height * row["covered"][name] / row["count"]) for row in band]
            sheet.marks(dots, LIVE_FACES[live][1], size)
        sheet.bottom = zero + 1.5 * em
    sheet.text(
        sheet.margin + em, (top + zero) / 2 + em / 2, ["share of all solutions"], rotation=90, rotation_mode="anchor"
    )
    for n, text in ticks.items():
        sheet.text(across(n), zero + 1.5 * em, [text])
    sheet.bottom += 0.6 * em
    sheet.paragraph(axis_label)
    if sum(map(bool, bands.values())) > 1:
        sheet.legend(dict(LIVE_FACES[live] for live, band in bands.items() if band))
        sheet.paragraph("A marker shows how many of gcd($p$,$q$), gcd($p$,$ℓ$) and gcd($q$,$ℓ$) divide $n$.", GREY)
    if len(drawn) < len(headings):
        sheet.paragraph(f"There is no room for {many(len(headings) - len(drawn), 'more rule')}.", GREY)
    return sheet.finish()
