"""Build the conclusion that opens the summary of a run: a headline, followed by the caveats that limit it."""

from typing import NamedTuple

from crossval.documents import CutReason, CutShort, Standing, Summary
from crossval.render.words import paper
from crossval.render.words.engines import unattributed, unattributed_headline
from crossval.render.words.groups import own_solvers
from crossval.render.words.numbers import listed, many, rough, some, with_verb
from crossval.render.words.runs import gave_wrong_answers, has_plausible_hint, instances_checked, terms_of_run
from crossval.selection.spec import EXPECTED

_WHY_A_SWEEP_ENDED: dict[CutReason, str] = {
    "slow": "the solver became slow",
    "timeout": "the solver timed out",
    "out-of-memory": "the solver exceeded the memory limit",
    "out-of-stack": "the solver ran out of stack",
    "declined": "the solver declined larger instances",
    "error": "the solver crashed or its output could not be parsed",
    "unverified": "the solver's answers could not be verified",
    "no-room": "the run has too few instances",
}


class Conclusion(NamedTuple):
    headline: str
    qualifications: list[str]
    """The caveats that a reader must know before relying on the headline, such as that the run is unfinished.

    The last entry always says how many instances were checked, and for how many the true answer was independently
    confirmed.
    """


def _with_standing(summary: Summary, standing: Standing) -> list[str]:
    return [name for name, its_standing in summary["standing"].items() if its_standing == standing]


def _of_broken_promises(summary: Summary, broken: list[str]) -> str:
    """Return the headline's sentences about the solvers in `broken`, which gave wrong answers or crashed.

    The usual sentence is "mine gave wrong answers." The wording is more cautious if the solver may not be to blame, for
    example because the user may have run it with the wrong flags.
    """
    # An ILP engine is called through the PuLP library. The engine is blamed only if it is known to fail without PuLP
    # too.
    excused = {name: why_not for name in broken if (why_not := unattributed(summary, name))}
    broken = [name for name in broken if name not in excused]
    # A solver may have been written for another task, such as counting the solutions. Its sentence then names the flags
    # that select that task.
    hinted = [name for name in broken if has_plausible_hint(summary, name)]
    wrong = [name for name in broken if name not in hinted and gave_wrong_answers(summary, name)]
    unreadable = [name for name in broken if name not in hinted and name not in wrong]
    sentences = []
    if wrong:
        the_file = "The input file" if wrong[0] == EXPECTED else "the input file"
        names = [the_file if name == EXPECTED else name for name in wrong]
        sentences.append(f"{listed(names)} gave wrong answers.")
    if unreadable:
        sentences.append(f"{listed(unreadable)} crashed, or gave answers that could not be read.")
    for name in hinted:
        outcome = "gave wrong answers" if gave_wrong_answers(summary, name) else "failed"
        hint = summary["hints"][name]
        flags = " ".join(hint["flags"])
        if hint["explains_all"]:
            sentences.append(f"{name} {outcome}, unless it is meant for {flags}.")
        else:
            sentences.append(f"{name} {outcome}. It may be meant for {flags}, under which fewer answers fail.")
    sentences += [unattributed_headline(name, why_not) for name, why_not in excused.items()]
    return " ".join(sentences)


def _of_undecided_solvers(summary: Summary, is_otherwise_clean: bool) -> list[str]:
    """Return the headline's sentences about solvers that gave no wrong answer, but were not shown to be right either.

    These solvers exceeded a time or memory limit, never returned a solution, or had no answer checked.

    Pass `is_otherwise_clean=True` if the rest of the headline reports no failure. The first sentence may then begin
    with "No wrong answer was found".
    """
    tallies = {name: tally for name, tally in summary["solvers"].items() if summary["standing"][name] != "broken"}
    slow = [name for name, tally in tallies.items() if tally["timeout"] or tally.get("out-of-memory")]
    without_solutions = [name for name in tallies if summary["checked"][name]["returned_none"]]
    unchecked = [name for name in _with_standing(summary, "unchecked") if name not in slow + without_solutions]
    sentences = []
    if slow:
        opening = "No wrong answer was found, but " if is_otherwise_clean else ""
        sentences.append(f"{opening}{listed(slow)} exceeded the time or memory limit on some instances.")
    if without_solutions:
        sentences.append(f"{listed(without_solutions)} returned no solution at all, so there was nothing to check.")
    if len(unchecked) == len(summary["standing"]):
        sentences.append("No solver was judged on any instance.")
    elif is_otherwise_clean and not sentences and summary["exit_code"] == 3:
        sentences.append("No wrong answer was found, but the check is not complete.")
    elif own := [name for name in unchecked if name in own_solvers(summary)]:
        sentences.append(f"{with_verb(own, 'was', 'were')} never judged.")
    return sentences


def _of_a_clean_run(summary: Summary, named: list[str]) -> str:
    """Return the headline for a finished run in which no solver gave a wrong answer or crashed.

    An example is "mine is right on every instance checked." Only the solvers in `named` are mentioned.
    """
    sentences = []
    if right := [name for name in _with_standing(summary, "holds") if name in named]:
        sentences.append(f"{with_verb(right, 'is', 'are')} right on every instance checked.")
    if lacking := [name for name in _with_standing(summary, "incomplete") if name in named]:
        sentences.append(f"{with_verb(lacking, 'returns', 'return')} only true solutions, but not all of them.")
    return " ".join(sentences)


def _headline(summary: Summary) -> str:
    if summary["edited"]:
        files = some(summary["edited"], 3)
        return f"Nothing was run: {files} changed after this run, so the stored verdicts apply to the old code."
    if summary["nothing_run"]:
        return "Nothing was run: this run was already finished. These are its stored verdicts."
    on_the_paper, sentences = paper.of_run(summary), []
    if broken := _with_standing(summary, "broken"):
        sentences.append(_of_broken_promises(summary, broken))
    lacking = [name for name, tally in summary["solvers"].items() if tally["missing"] and name not in broken]
    if lacking and summary["settings"]["strict"]:
        sentences.append(f"{listed(lacking)} missed solutions, which fails under --strict.")
    sentences += _of_undecided_solvers(summary, is_otherwise_clean=not sentences)
    # If the headline has a sentence about the paper, the built-in solvers are not also listed by name.
    named = own_solvers(summary) if on_the_paper else list(summary["standing"])
    return f"{' '.join(sentences) or _of_a_clean_run(summary, named)} {on_the_paper}".strip()


def _of_cut_sweep(entry: CutShort, summary: Summary) -> str:
    sweep = f"size sweep of {entry['what']}"
    if entry["variables"] and len(summary["settings"]["variables"]) > 1:
        sweep += f" in {entry['variables']} variables"
    why = _WHY_A_SWEEP_ENDED[entry["reason"]]
    if entry["reached"] is None:
        return f"{entry['solver']} was not checked in the {sweep}, because {why}. Overflow was not tested."
    reached = rough(entry["reached"])
    where = f"ended at {reached}" if entry["variables"] else f"was left out (no count exceeded {reached})"
    return f"{entry['solver']}'s {sweep} {where}, because {why}. Overflow at larger sizes was not tested."


def _of_cut(entry: CutShort, summary: Summary) -> str:
    solver, asked = entry["solver"], entry["reached"]
    if entry["what"] == "run":
        return f"The run ended early for {solver}, because none of its first {asked} answers could be parsed."
    if entry["what"] == "large instances":
        return f"{solver} was too slow to be run on {summary['checked'][solver]['not_tried']:,} large instances."
    if entry["what"] == "small instances":
        most = summary["settings"]["small_instances"]
        return (
            f"{solver} was run on only {asked:,} of the {most:,} extra small instances, because it is too slow for all."
        )
    return _of_cut_sweep(entry, summary)


def cut_short(summary: Summary) -> str:
    """Return a paragraph that tells the user which tests were left out or stopped early, or "" if none was.

    For example, crossval gives a solver larger and larger instances, and stops early if the solver becomes slow.
    """
    sentences = [_of_cut(entry, summary) for entry in summary["cut_short"]]
    return f"Cut short: {' '.join(sentences)}" if sentences else ""


def _sentinels(summary: Summary) -> str:
    """Return a warning if a solver returned a sentinel value, such as n + 1, that crossval took to mean "no solution".

    The user's problem may require the answer -1 in that case, as online judges often do. The run can then pass although
    the judge would reject the solver. Return "" if no answer was a sentinel.
    """
    sentences = []
    for solver, seen in summary["checked"].items():
        for sentinel, times in seen["sentinels"].items():
            sentences.append(f'In {many(times, "answer")} of {solver}, {sentinel} was read as "no solution".')
    return " ".join([*sentences, "If the problem requires -1, these answers are wrong."]) if sentences else ""


def conclusion(summary: Summary) -> Conclusion:
    """Return the headline of the run, and the caveats that are printed directly below it."""
    qualifications = [cut_short(summary), _sentinels(summary), terms_of_run(summary), instances_checked(summary)]
    return Conclusion(_headline(summary), [sentence for sentence in qualifications if sentence])
