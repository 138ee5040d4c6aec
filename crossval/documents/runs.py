"""The JSON types for a run's settings, findings and summary, and for the results of `replay` and `diff`."""

from typing import Literal, NotRequired, TypedDict

from crossval.documents.engines import Alone, Fault, FaultTally
from crossval.documents.verdicts import Evidence, Hint, Point, ResultDocument, TermsDocument, Verdict

Standing = Literal["broken", "incomplete", "unsettled", "unchecked", "holds"]
"""A run's overall conclusion about one solver. The values are listed from worst to best.

"broken" means that the solver gave a wrong answer or crashed. "incomplete" means that the solver missed solutions, but
is allowed to. "unsettled" means that the solver ran out of time or memory, or that an answer could not be verified.
"unchecked" means that nothing was verified. "holds" means that the solver was right on every instance that it did not
skip.
"""

Repeats = Literal["always", "after earlier calls", "by chance", "never"]
"""Whether, and under which condition, a solver's failure occurs again when it is retried in a new process."""


class Occurrence(TypedDict):
    """A solver's failure on one of the run's own instances, before crossval searches for a smaller failing instance."""

    instance: Point
    number: int
    """The position of the instance in the run, or in the user's input file, counted from 1."""
    label: str
    meets_hypotheses: bool | None
    missing: list[Point]
    reason: str


class Finding(Evidence):
    """A group of one solver's failures of the same kind, with a small instance that demonstrates them.

    The fields inherited from `Evidence`, and the fields `count` and `claimed`, describe the answer on the instance
    `smallest`.
    """

    solver: str
    broken: bool
    """Whether the failure shows that the solver is faulty.

    It is true for a wrong answer or a crash, and false for a timeout. It is also false for a missed solution if the
    solver is only declared sound, which means that it may miss solutions.
    """
    occurrences: int
    equations: int
    """The number of distinct equations on which the failure occurred. `occurrences` also counts repeated equations."""
    met: list[Occurrence]
    """One or two instances on which the failure occurred in the run. The first is the smallest.

    If one of the paper's methods missed a solution, the first instance may violate the paper's hypotheses. The second
    is then the smallest such failure that meets them, if there is one.
    """
    instance: Point
    """The smallest of the run's instances on which the failure occurred, as [a1, …, ak, n]."""
    label: str
    smallest: Point
    """The instance that results from shrinking `instance`, that is, from reducing its numbers while it still fails."""
    shrinking: str
    repeats: Repeats | None
    after: list[Point]
    """The instances that the solver must be given first, in the same process, to make the failure occur.

    The list is empty unless the failure depends on earlier calls.
    """
    meets_hypotheses: bool | None
    """Whether the instance `smallest` meets the paper's hypotheses for this solver's method.

    It is None unless the solver is one of the paper's combination methods.
    """
    count: int | None
    """The certified (independently confirmed) number of solutions of the instance `smallest`, or None if unknown."""
    claimed: int | None
    """The number of solutions that the solver reported for the instance `smallest`, or None if it reported no number.
    """
    reason: str
    cause: str
    """A code for the cause of the failure, such as "out-of-stack", or "" if the cause is unknown.

    `ResultDocument.cause` lists the codes.
    """
    signature: str
    """A text that identifies the kind of error, such as an exception's type and source line.

    A solver's errors with the same signature are reported as one finding. The text is "" unless the verdict is "error".
    """
    command: str
    export: str | None
    commands: list[str]
    """The shell commands that reproduce the failure.

    The first is `command`. For an ILP engine, further commands export the model and may run the engine on it directly.
    """
    fault: Fault | None
    """The component to blame for the failure of an ILP engine that ran through PuLP, or None for other findings.

    It is "engine" if the engine also fails without PuLP, "pulp" if it does not, and "untried" if that is unknown.
    """
    alone: Alone | None
    """The outcome of running the ILP engine directly, without PuLP, on the instance `smallest`.

    It is None if that was not tried. Release 0.2.0 never tried it.
    """


class SettledFinding(TypedDict):
    """A failure as it is stored after shrinking, which makes the instance smaller while the solver still fails on it.

    `smallest` is the shrunk instance, and `result` is the solver's result on it.
    """

    smallest: Point
    count: int | None
    result: ResultDocument
    shrinking: str
    repeats: NotRequired[Repeats]
    after: NotRequired[list[Point]]


class SolverDocument(TermsDocument):
    """A solver under test, as recorded in a run's store. The classes `SolverSpec` and `Program` document the fields."""

    name: str
    kind: str
    promise: str
    target: str
    version: str
    sources: list[list[str]]
    ignore: list[str]
    stdin: str | None
    keep_alive: bool
    read: list[str]
    call: str
    variables: list[int]
    unknowns: list[str]
    fixed_coins: bool
    sample: list[int]
    """The instance, as [a1, …, ak, n], that crossval used to learn the output format of the user's program.

    The list is empty if every output could be parsed without such an example.
    """
    max_solutions: int | None
    unasked: bool
    """Whether this built-in solver's size limit, if it has one, applied in the run.

    A slow solver that is included by default skips the instances above its limit. The limit does not apply if the user
    names the solver.
    """


class SettingsDocument(TermsDocument):
    """The settings of a run. Most fields contain the value of the command-line flag of the same name."""

    instances: int
    seed: int
    max_coefficient: int | None
    max_n: int | None
    max_count: int | None
    small_instances: int
    """The maximum number of small equations on which a user's solver is tested after the main instances.

    Only a solver that is fast enough gets these extra equations.
    """
    families: list[str]
    variables: list[int]
    coefficients: list[int]
    """The coefficients that `--coefficients` fixed for all generated instances, or an empty list if they vary."""
    input: str | None
    input_notes: list[str]
    entrants: list[SolverDocument]
    """The solvers that the run tests."""
    timeout: float
    memory_limit: int
    strict: bool


class Start(TypedDict):
    """A record of one invocation that worked on a run: either the first one, or a later one with `--resume`."""

    time: str
    command_line: str | None
    versions: dict[str, str]
    built_in: NotRequired[str]


class CheckedSizes(TypedDict):
    """How many of one solver's answers were compared with the verified answer, and how large their instances were."""

    lists: int
    counts: int
    answers: int
    """The number of checked answers to a task other than finding all solutions, such as finding the fewest coins."""
    unrecorded: int
    """The number of checked answers for which it is unknown whether they were lists or counts.

    Only stores of the oldest format, format 1, lack that information.
    """
    max_coefficient: int | None
    max_n: int | None
    max_count: int | None
    """The largest true number of solutions among the instances on which the solver's list or count was checked."""
    longest_list: int | None
    """The largest true number of solutions among the instances on which the solver's list was checked."""
    longest_returned: int | None
    """The length of the solver's longest checked list, with each length capped at the true number of solutions.

    It can be less than `longest_list` if the solver misses solutions.
    """


class Extent(CheckedSizes):
    """How thoroughly a run checked one solver: the numbers and sizes of its checked answers, and any caveats."""

    returned_none: bool
    """Whether the user's solver never returned a solution, although some instances had solutions.

    This applies to a solver that is allowed to miss solutions (`--sound`). It gave no wrong answer, but nothing about
    it was verified either.
    """
    warnings: int
    warning_example: str
    passed_over: int
    """The number of checked answers in which crossval ignored part of the program's output."""
    passed_over_example: str
    sentinels: dict[str, int]
    """Some solvers return a special value to mean "no solution". This counts how often each such value occurred.

    The keys describe the values, for example "n + 1". The usual special value, -1, is not counted.
    """
    printed_nothing: bool
    """Whether the solver is an external program that never printed anything, for any instance."""
    not_tried: int
    """The number of large instances that were skipped because the solver had already exceeded a time or memory limit.
    """
    # The value is also None for the paper's methods that combine solutions.
    right_up_to_n: int | None
    """The largest n that the solver got right before it began to fail or time out.

    For example, if the solver was right at n = 10, 50 and 900, and failed at n = 200, then the value is 50. It is None
    if the solver never failed, or was never right at a smaller n.
    """
    right_up_to_coefficient: int | None
    flag: str | None
    """A suggested flag, such as "--max-n 1000", that limits a run to the sizes at which the solver was right.

    It is None if crossval has no such flag to suggest.
    """


class Share(TypedDict):
    """Totals over a set of instances for a solver that is allowed to miss solutions.

    The solver was checked on `instances` instances, and missed a solution on `failed` of them. Those instances have
    `solutions` solutions in all, and the solver found `reached` of them.
    """

    instances: int
    failed: int
    solutions: int
    reached: int


class Reach(Share):
    """A run's totals for one combination method of the paper: the solutions that exist, and those that it found.

    The paper makes assumptions about the equation, which `hypotheses` states in words. `within_hypotheses` has the same
    totals for only the instances that meet those assumptions. An equation that occurs twice in the run counts twice.
    """

    hypotheses: str
    within_hypotheses: Share


# In each set, a repeated equation counts once.
Base = Literal["common_within_hypotheses", "within_hypotheses", "common", "all"]
"""The set of equations over which a run counts how many solutions a solver found.

"all" means every equation on which the solver was checked. "common" means the equations on which all the compared
solvers were checked. The other two values restrict these sets to the equations that meet the paper's hypotheses.
"""
SharesByBase = dict[Base, dict[str, Share]]


Rates = dict[str, dict[str, int]]
"""Maps each solver's name to its numbers of instances, such as {"judged": 100, "failed": 3}.

An ILP engine that ran through PuLP has up to three more keys, which divide up its failures. "engine" counts those that
also occur without PuLP, "pulp" counts those that do not, and "untried" counts the rest. An absent key means 0.
"""


class RateRow(TypedDict):
    """Each solver's failure counts on the distinct equations whose size lies between `lower` and `upper`.

    The size is either the largest coefficient or n/(p·q·l), depending on the table that contains the row.
    """

    lower: str
    upper: str | None
    solvers: Rates


CutReason = Literal[
    "slow", "timeout", "out-of-memory", "out-of-stack", "declined", "error", "unverified", "unreadable", "no-room"
]


class CutShort(TypedDict):
    """A record that one solver did not complete one part of a run, for example because it was too slow."""

    solver: str
    what: Literal["counts", "coordinates", "large instances", "small instances", "run"]
    """The part of the run that the solver did not complete.

    In the part "counts", the solver is given equations with more and more solutions. In the part "coordinates", it is
    given equations whose solutions have larger and larger coordinates. These two parts are called size sweeps.
    """
    reason: CutReason
    variables: int | None
    """The number of variables in the equations of the part of the run that was stopped.

    It is None unless that part is a size sweep, which gives the solver larger and larger equations.
    """
    reached: int | None
    """How far the solver got before this part of the run was stopped.

    If `what` is "counts", this is the largest number of solutions that was checked. If `what` is "coordinates", it is
    the largest coordinate that was checked. Otherwise it is the number of instances that the solver was given.
    """


class Uncertified(TypedDict):
    instance: Point
    reason: str


class AgainstCpsat(TypedDict):
    """How one solver's answers compare with those of CP-SAT, counted over distinct equations."""

    equations: int
    """The number of equations on which both the solver and CP-SAT were judged."""
    agree: int
    """The number of equations on which both the solver and CP-SAT gave the answer that crossval certified as right."""


class Summary(TypedDict):
    """The result of a run, which `run` and `report` return and which is saved as summary.json."""

    partial: bool
    exit_code: int
    instances: int
    planned: int | None
    distinct: int
    certified: int
    certified_by_count_alone: int
    uncertified: list[Uncertified]
    cut_short: list[CutShort]
    solvers: dict[str, dict[Verdict, int]]
    promises: dict[str, str]
    standing: dict[str, Standing]
    against_cpsat: dict[str, AgainstCpsat]
    """Maps each solver other than `cpsat` to its agreement with CP-SAT. It is empty if `cpsat` was not under test."""
    example: Point | None
    """One equation of the run, as [p, q, l, n], that is chosen to illustrate sums such as s1 − s2 + s3.

    The report and the graph files show the triples of each method on this equation. The value is None if the run has no
    suitable equation.
    """
    checked: dict[str, Extent]
    coverage: dict[str, Reach]
    # The bases "common" and "common_within_hypotheses" are empty unless the run compares a user's sound solver with
    # another sound solver.
    shares: SharesByBase
    """How many solutions were found by each solver that is allowed to miss some.

    An entry is `shares[base][solver]`, where `base` names the set of equations that is counted, such as "all". The type
    `Base` describes the sets.
    """
    failure_rates: dict[Literal["by_size", "by_band"], list[RateRow]]
    """Two tables of how often the solvers failed, counted over distinct equations.

    "by_size" groups the equations by their largest coefficient. "by_band" groups them by n/(p·q·l), and covers only the
    paper's combination methods on equations that meet the paper's hypotheses.
    """
    skip_reasons: dict[str, dict[str, int]]
    unverified_reasons: dict[str, dict[str, int]]
    findings: list[Finding]
    hints: dict[str, Hint]
    engines: dict[str, dict[Fault, FaultTally]]
    by_family: dict[str, Rates]
    by_band: dict[str, Rates]
    by_size: dict[str, Rates]
    seconds: dict[str, dict[str, float]]
    settings: SettingsDocument
    nothing_run: bool
    edited: list[str]
    starts: list[Start]
    out: NotRequired[str]


class Replayed(TypedDict):
    """The outcome of running one failure of a stored run again.

    `verdict` is the verdict in the stored run, and `now` is the new verdict.
    """

    solver: str
    verdict: Verdict
    instance: Point
    smallest: Point
    command: str
    now: Verdict
    state: str
    note: str


class Replay(TypedDict):
    """The result of the command `replay`, which checks whether the failures of a stored run still occur."""

    findings: list[Replayed]
    exit_code: int


class Change(TypedDict):
    """The instances on which one solver had the verdict `before` in the first run and `after` in the second run.

    `instances` is their number, and `examples` lists the smallest few.
    """

    solver: str
    before: Verdict
    after: Verdict
    instances: int
    examples: list[Point]


ChangeKind = Literal["broke", "fixed", "changed", "unjudged", "judged"]


class Diff(TypedDict):
    """The result of `diff`, which compares the verdicts of two runs on the instances that both contain."""

    shared: int
    only_before: int
    only_after: int
    solvers_only_before: list[str]
    solvers_only_after: list[str]
    partial: list[str]
    never_judged_again: list[str]
    same_code: list[str]
    # The flags `--question`, `--coin-lists` and `--modulo` set the task.
    other_question: list[str]
    """The names of the solvers that had a different task in each of the two runs.

    For example, a solver had to list all solutions in one run, and to report the fewest coins in the other.
    """
    broke: list[Change]
    fixed: list[Change]
    changed: list[Change]
    unjudged: list[Change]
    judged: list[Change]
    exit_code: int
