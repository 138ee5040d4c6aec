"""Build the sentences that say what a run checked, and what the result was for each solver."""

from typing import Any

from crossval.assumptions import ASSUMPTIONS
from crossval.documents import Extent, Finding, SolverDocument, Summary, TermsDocument, Verdict
from crossval.question import ALL, checked_question
from crossval.render.words import engines
from crossval.render.words.groups import methods_of, own_solvers
from crossval.render.words.numbers import many, rough, some
from crossval.selection.program import placeholders_in

STANDINGS = {
    "broken": "WRONG",
    "incomplete": "misses solutions",
    "unsettled": "right, but some undecided",
    "unchecked": "never judged",
    "holds": "right",
}
"""The words that tables show for each value of `summary["standing"]`, which is a solver's overall result in a run."""
MEANINGS: dict[Verdict, str] = {
    "agree": "its answer is the certified one",
    "missing": "its answer lacks a solution",
    "wrong-count": "its count is not the certified one",
    "wrong-answer": "its answer to the question asked is false",
    "invalid": "it returned a point that is no solution",
    "duplicate": "it returned a solution twice",
    "error": "it crashed, or its answer could not be read",
    "timeout": "it exceeded the time limit",
    "out-of-memory": "it exceeded the memory limit",
    "unverified": "no fault was found in its answer, but it stopped early or the instance is not certified",
    "skipped": "it declined the instance or was not run on it, which counts as neither right nor wrong",
}
"""The explanation of each verdict for a report's reader. A table of verdicts has its columns in this order."""
SHOWN_VALUES = 16
"""The maximum number of values that a sentence lists. A longer list ends with words such as "and 5 more".

The limit applies to the run's fixed coefficients, and to the values of `--variables`.
"""


def verdicts_met(summary: Summary) -> list[Verdict]:
    """Return the verdicts that some solver received in the run. They are the columns of the table of verdicts."""
    return [verdict for verdict in MEANINGS if any(tally.get(verdict) for tally in summary["solvers"].values())]


def instances_checked(summary: Summary) -> str:
    """Return a sentence that says how many instances the run has, and for how many the true answer was certified.

    Certified means confirmed by independent checks. An example is "200 instances (180 distinct), all certified." For an
    unfinished run, the sentence starts with "PARTIAL RUN".
    """
    instances, certified = summary["instances"], summary["certified"]
    text = many(instances, "instance")
    if (variables := summary["settings"]["variables"]) != [3]:
        text += f" in {some(variables, SHOWN_VALUES)} variables"
    if summary["distinct"] < instances:
        text += f" ({summary['distinct']:,} distinct)"
    text += ", all certified" if certified == instances > 1 else f", {certified:,} certified"
    if summary["certified_by_count_alone"]:
        text += f" ({summary['certified_by_count_alone']:,} by count alone)"
    if certified < instances:
        text += f", {instances - certified:,} NOT certified"
    if not summary["partial"]:
        return f"{text}."
    if instances == summary["planned"]:
        return f"PARTIAL RUN, stopped before its last checks: {text}."
    return f"PARTIAL RUN of {summary['planned']:,} planned: {text}."


def largest_count(summary: Summary) -> str:
    """Return a sentence that gives the largest number of solutions of any instance on which a solver was checked.

    Return "" if no solver's list of solutions or count of solutions was checked.
    """
    counts = [seen["max_count"] for seen in summary["checked"].values() if seen["max_count"] is not None]
    return f"The largest count checked was {rough(max(counts))}." if counts else ""


def terms(document: TermsDocument) -> str:
    """Return sentences that state what the user's solvers had to compute, and what they were allowed to assume.

    The sentences have the form "Asked for: ... Assumed: ...". By default a solver must list all solutions and may
    assume nothing, and the result is then "".
    """
    question = checked_question(document["question"], document["coin_lists"], document["modulo"])
    sentences = []
    if question != ALL:
        sentences.append(f"Asked for: {question}.")
    if document["assume"]:
        sentences.append(f"Assumed: {'; '.join(ASSUMPTIONS[name].words for name in document['assume'])}.")
    return " ".join(sentences)


def terms_of_run(summary: Summary) -> str:
    """Return sentences that state what the run's solvers had to compute and could assume, or "" for the defaults.

    If the user fixed the coefficients, a last sentence lists them, as in "Fixed coins: 6, 9, 20."
    """
    settings = summary["settings"]
    if not settings["coefficients"]:
        return terms(settings)
    return f"{terms(settings)} Fixed coins: {some(settings['coefficients'], SHOWN_VALUES)}.".strip()


def checked_columns(summary: Summary) -> dict[str, dict[str, str]]:
    """Return the report's table of how many answers of each solver were checked, and up to which sizes.

    The result has the form {column heading: {solver name: cell text}}, as in {"n up to": {"mine": "1.0e9"}}. A column
    is left out if its value is zero or None for every solver.
    """
    fields = {
        "lists": "lists",
        "counts alone": "counts",
        "answers": "answers",
        "lists or counts": "unrecorded",
        "coefficients up to": "max_coefficient",
        "n up to": "max_n",
        "count up to": "max_count",
    }
    columns = {}
    for heading, field in fields.items():
        values: dict[str, Any] = {name: seen.get(field) for name, seen in summary["checked"].items()}
        if any(values.values()):
            columns[heading] = {name: rough(value) for name, value in values.items()}
    return columns


def _on_instances(counts: dict[str, int]) -> str:
    """Return text such as "passed on 2 instances and timed out on 1 instance".

    `counts` maps each phrase, such as "passed", to a number of instances. A phrase whose number is 0 is left out.

    >>> _on_instances({"passed": 2, "crashed": 0, "timed out": 1})
    'passed on 2 instances and timed out on 1 instance'
    """
    return " and ".join(f"{phrase} on {many(times, 'instance')}" for phrase, times in counts.items() if times)


def _what_was_checked(seen: Extent) -> str:
    if seen["returned_none"]:
        return ""  # `caveats` reports that the solver returned no solution
    checked = {
        f"lists of up to {rough(seen['longest_returned'])} solutions": seen["lists"],
        "counts alone": seen["counts"],
        "answers to the question": seen["answers"],
        "lists or counts (the store does not say which)": seen["unrecorded"],
    }
    if not any(checked.values()):
        return "No answer was checked."
    sizes = f"coefficients up to {rough(seen['max_coefficient'])} and n up to {rough(seen['max_n'])}"
    text = f"Checked {_on_instances(checked)}, with {sizes}."
    if seen["counts"] or seen["unrecorded"]:
        text += f" The largest count checked was {rough(seen['max_count'])}."
    return text


def _limits_exceeded(tally: dict[Verdict, int]) -> str:
    spent = _on_instances({"timed out": tally["timeout"], "exceeded the memory limit": tally.get("out-of-memory", 0)})
    return f"It {spent}. That does not count as a wrong answer." if spent else ""


def _distinguishable(size: int, largest_checked: int | None) -> str:
    """Format `size` for a sentence such as "It was right with n up to 1.0e9", rounding it unless that would mislead.

    The solver was right up to `size`, but was tested up to `largest_checked`, where it may have failed. If both numbers
    round to the same text, the sentence would seem to include that failure. `size` is then written in full.

    >>> _distinguishable(2**31 - 2, 2**31 - 1), _distinguishable(2**30, 2**31 - 1)
    ('2,147,483,646', '1.0e9')
    """
    return f"{size:,}" if rough(size) == rough(largest_checked) else rough(size)


def _where_it_was_right(seen: Extent) -> str:
    sizes = []
    n, coefficient = seen["right_up_to_n"] or 0, seen["right_up_to_coefficient"] or 0
    if n > 1:
        sizes.append(f"with n up to {_distinguishable(n, seen['max_n'])}")
    if coefficient > 1:
        sizes.append(f"with coefficients up to {_distinguishable(coefficient, seen['max_coefficient'])}")
    if not sizes:
        return ""
    advice = f" The flag {seen['flag']} limits a run to such sizes." if seen["flag"] else ""
    tried = ", and on those ".join(sizes)
    return f"It was right on this run's instances {tried}; they are a sample, not a safe range.{advice}"


def has_plausible_hint(summary: Summary, solver: str) -> bool:
    """Return whether `solver` may have failed only because the user ran it with the wrong flags.

    For example, a solver that reports the fewest coins fails if crossval expects the number of solutions. crossval then
    suggests other flags in a hint. A hint is not plausible if the failures look like an integer overflow.
    """
    hint = summary["hints"].get(solver)
    return hint is not None and not hint["looks_like_overflow"]


def _takes_any_length(solver: SolverDocument) -> bool:
    """Return whether `solver` receives the coefficients as one list, and so could accept any number of variables."""
    if solver["kind"] != "command":
        return "coefficients" in solver["call"]
    given = placeholders_in(f"{solver['target']} {solver['stdin'] or ''}")
    return "coefficients" in given and given.isdisjoint("pql")


def _with_reasons(times: int, reasons: dict[str, int]) -> str:
    """Return text such as "12 instances: too large (10); it needs three variables (2)."

    `times` is the total number of instances, which is 12 here. `reasons` maps each reason to its number of instances. A
    reason that is the empty string is not listed.
    """
    counted = "; ".join(f"{reason} ({each:,})" for reason, each in reasons.items() if reason)
    return f"{many(times, 'instance')}: {counted}." if counted else f"{many(times, 'instance')}."


def skips(summary: Summary, solver: str) -> str:
    """Return a sentence that says how many instances `solver` skipped and why, or "" if it skipped none."""
    times = summary["solvers"][solver]["skipped"]
    return f"Skipped {_with_reasons(times, summary['skip_reasons'][solver])}" if times else ""


def caveats(summary: Summary, solver: str) -> str:
    """Return the sentences about `solver` that a report adds to its tables, or "" if there are none.

    The sentences cover, for example, ignored output, warnings, timeouts, unverified answers, and the sizes up to which
    a failing solver was right.
    """
    seen, tally = summary["checked"][solver], summary["solvers"][solver]
    sentences = [engines.faults(summary, solver)]
    if seen["returned_none"]:
        instances = many(seen["lists"] + seen["counts"], "instance")
        sentences.append(f"It returned no solution on any of {instances}, so there was nothing to check.")
    modulus = summary["settings"]["modulo"]
    if modulus and seen["counts"] and (seen["max_count"] or 0) < modulus and solver in own_solvers(summary):
        sentences.append("No count was as large as the modulus, so the solver's modular reduction was not tested.")
    if seen["passed_over"]:
        sentences.append(f"In {many(seen['passed_over'], 'answer')}, {seen['passed_over_example']}.")
    if seen["warnings"]:
        sentences.append(f"Warning, for {many(seen['warnings'], 'answer')}: {seen['warning_example']}.")
    sentences.append(_limits_exceeded(tally))
    if tally["unverified"]:
        reasons = _with_reasons(tally["unverified"], summary["unverified_reasons"].get(solver, {}))
        sentences.append(f"Unverified (shown neither right nor wrong) on {reasons}")
    if not has_plausible_hint(summary, solver):  # a hint is then a likelier explanation than the instances' size
        sentences.append(_where_it_was_right(seen))
    return " ".join(sentence for sentence in sentences if sentence)


def ranges_tested(summary: Summary, solver: str) -> str:
    """Return a paragraph that says which answers of `solver` were checked, up to which sizes, and what it skipped.

    The paragraph includes any caveats about the solver, such as timeouts and warnings.
    """
    parts = [_what_was_checked(summary["checked"][solver]), caveats(summary, solver), skips(summary, solver)]
    return " ".join(part for part in parts if part)


def notes(summary: Summary) -> list[str]:
    """Return the notes that end a run's summary, with one string for each note.

    For example, a note lists the built-in solvers that were skipped, or repeats a message from parsing the input file.
    """
    settings, lines = summary["settings"], []
    able = [solver["name"] for solver in settings["entrants"] if _takes_any_length(solver)]
    # A solver that accepts any number of variables may have been tested with only three. Suggest testing more.
    if able and settings["variables"] == [3] and not settings["coefficients"]:
        lines.append(f"Only three coefficients were tried. To test {able[0]} with K coefficients, add --variables K.")
    if left_out := lack_variables(summary):
        lines.append(f"These solvers were skipped because they need three variables: {', '.join(left_out)}.")
    return lines + [f"Input: {note}" for note in settings["input_notes"]]


def lack_variables(summary: Summary) -> list[str]:
    """Return the names of the built-in solvers that could not take part in the run because of its number of variables.

    For example, a solver for three variables is listed if all the run's equations have four or five variables. It is
    not listed if some of them have three.
    """
    asked = summary["settings"]["variables"]
    return [name for name, method in methods_of(summary).items() if not any(k in method.variables for k in asked)]


def findings_of(summary: Summary, solver: str) -> list[Finding]:
    return [finding for finding in summary["findings"] if finding["solver"] == solver]


def gave_wrong_answers(summary: Summary, solver: str) -> bool:
    """Return whether `solver` gave at least one wrong answer.

    A crash or unparsable output is not a wrong answer. Neither is a missed solution, if the solver is allowed to miss
    some.
    """
    # For an ILP engine that is called through PuLP, a wrong answer counts only if the engine also failed without PuLP.
    findings = [finding for finding in findings_of(summary, solver) if finding["fault"] in (None, "engine")]
    return any(finding["broken"] and finding["verdict"] != "error" for finding in findings)


def gave_only_counts(summary: Summary, solver: str) -> bool:
    """Return whether every checked answer of `solver` was only a count of solutions, and not a list of them.

    Return False if no answer of `solver` was checked.
    """
    seen = summary["checked"][solver]
    return seen["counts"] > 0 and not (seen["lists"] or seen["answers"] or seen["unrecorded"])


def standing(summary: Summary, solver: str) -> str:
    """Return the overall result of `solver` in a few words for a table's cell, such as "right" or "WRONG"."""
    key = summary["standing"][solver]
    if key == "broken" and (why_not := engines.unattributed(summary, solver)):
        return "fails only through PuLP" if why_not == "pulp" else "fails; not tried alone"
    if key == "broken" and has_plausible_hint(summary, solver):
        return "fails; see the hint"
    if key == "broken" and not gave_wrong_answers(summary, solver):
        return "crashed or unreadable"
    if key == "unchecked" and summary["checked"][solver]["returned_none"]:
        return "returned none"
    return "right (counts)" if key == "holds" and gave_only_counts(summary, solver) else STANDINGS[key]
