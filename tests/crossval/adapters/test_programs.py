"""Programs in real processes: their errors, their samples, and those that are kept alive."""

import re
import shlex
import subprocess
import sys
from contextlib import closing
from dataclasses import replace

import pytest
from hypothesis import given
from hypothesis import strategies as st

from crossval.adapters.command import KeptAlive, run_once
from crossval.adapters.exits import Crash
from crossval.adapters.samples import solvable_instances
from crossval.answers.statements import Unreadable
from crossval.assumptions import ASSUMPTIONS, adjusted, first_unmet
from crossval.judging.verdicts import judge
from crossval.question import Question
from crossval.selection.program import Program
from crossval.selection.spec import SolverSpec
from solvers.instance import Instance
from tests import plain
from tests.crossval.answers.printed import FIFTY, GAP, certificate
from tests.processes import query, working_in

PYTHON = f"{sys.executable} -S"
EIGHTY_FOUR = Instance(6, 9, 20, 84)
SOLVE = """
import os, sys, threading, time
def solve(line):
    p, q, l, n = map(int, line.split())
    pairs = [(y, z) for y in range(n // q + 1) for z in range((n - q * y) // l + 1)]
    return n, [((n - q * y - l * z) // p, y, z) for y, z in pairs if (n - q * y - l * z) % p == 0]
"""


def solver(command, **flags):
    return SolverSpec("command", "command", "exact", command, program=Program(command, **flags))


def script(folder, source, name="mine.py"):
    (folder / name).write_text(SOLVE + source)
    return f"{PYTHON} {folder / name}"


def verdict(spec, instance, ask=run_once):
    try:
        answer = ask(spec, instance, 999)()
    except (Unreadable, Crash) as error:
        answer = error.answer
    return judge(instance, "exact", answer, certificate(instance), question=spec.question).verdict


@pytest.mark.parametrize(
    ("line", "right"),
    [
        ("*** Coin solver ***", "agree"),
        ("  ***   Coin solver   ***", "agree"),
        ("*** starting", "agree"),
        ("  ***   Warning: increasing stack size", "agree"),
        ("  ***   at top-level: 1/0", "error"),
        ("  *** _/_: impossible inverse in gdiv: 0.", "error"),
        ("*** Error in the table ***", "error"),
        ("Error, no method found", "error"),
    ],
)
def test_what_stands_on_standard_error(line, right):
    assert verdict(solver(shlex.join(["sh", "-c", 'echo "$0" >&2; echo 2', line])), FIFTY) == right


def test_z3_asked_for_a_model_that_it_does_not_have():
    declarations = "".join(f"(declare-const {name} Int)(assert (>= {name} 0))" for name in "xyz")
    model = declarations + "(assert (= (+ (* {p} x) (* {q} y) (* {l} z)) {n}))(check-sat)(get-model)"

    def z3(text, kind):
        return replace(solver(f"{sys.prefix}/bin/z3 -in", stdin=text), question=Question(kind))

    assert verdict(z3(model, "all"), GAP) == verdict(z3(model, "one"), GAP) == "agree"
    assert verdict(z3(model, "one"), FIFTY) == "agree"
    assert verdict(z3(model.replace(">= x 0", "> x 9"), "one"), FIFTY) == "wrong-answer"
    assert verdict(z3("(assert nonsense)" + model, "all"), GAP) == "error"


@pytest.mark.parametrize("flags", ["--output-mode json", "--output-mode item"])
def test_minizinc_says_whether_it_has_listed_all(tmp_path, program, flags):
    model = tmp_path / "a.mzn"
    model.write_text(
        "int: n; array[0..2] of var 0..n: x; constraint 6*x[0] + 9*x[1] + 20*x[2] = n; solve satisfy;"
        'output ["\\(x[0]) \\(x[1]) \\(x[2])\\n"];'
    )
    command = f"{program('minizinc')} --solver gecode {flags} -D n={{n}} {model}"
    assert (verdict(solver(command), FIFTY), verdict(solver(command + " -a"), FIFTY)) == ("unverified", "agree")


BANNER = """
open(sys.argv[0] + ".log", "a").write((line := input()) + "\\n")
print("Münzwechsler")
n, found = solve(line)
print(*found, sep="\\n") if n != 37 else print("Abgestürzt")
"""


def test_words_alone_are_held_against_a_solvable_instance_once(tmp_path):
    spec = solver(script(tmp_path, BANNER))
    assert [verdict(spec, Instance(6, 9, 20, n)) for n in (43, 34, 50)] == ["agree"] * 3
    asked = (tmp_path / "mine.py.log").read_text().splitlines()
    assert asked == ["6 9 20 43", "2 3 4 11", "6 9 20 34", "6 9 20 50"]
    assert verdict(spec, Instance(6, 9, 20, 37)) == verdict(solver("echo Münzwechsler"), GAP) == "error"


LISTS = "for solution in solve(input())[1]: print(*solution)"
COUNTS = "if found := solve(input())[1]: print(len(found))"


def kept_alive(source):
    return f"while True:\n    {source}\n    print('end', flush=True)"


@pytest.mark.parametrize(("source", "right"), [(LISTS, "agree"), (COUNTS, "error")])
def test_silence_gets_one_verdict_in_any_order_and_from_a_program_that_is_kept_alive(tmp_path, source, right):
    once = solver(script(tmp_path, source))
    alive = solver(script(tmp_path, kept_alive(source), "alive.py"), keep_alive=True)
    with closing(KeptAlive()) as kept:
        for spec, ask in ((once, run_once), (alive, kept)):
            assert [verdict(spec, instance, ask) for instance in (GAP, FIFTY, GAP)] == [right, "agree", right]
    assert verdict(replace(once, fixed_coins=True), GAP) == right


def test_a_program_whose_thread_has_died_is_started_again(tmp_path):
    source = """is_dead = False
while line := input():
    if line.endswith("43"):
        is_dead = not print("thread 'solver' panicked at a.rs:1:1:", "no table", sep="\\n", file=sys.stderr)
    print(*([] if is_dead else solve(line)[1]), "end", sep="\\n", flush=True)"""
    spec = solver(script(tmp_path, source), keep_alive=True)
    with closing(KeptAlive()) as ask:
        assert [verdict(spec, instance, ask) for instance in (FIFTY, GAP, FIFTY)] == ["agree", "error", "agree"]


def test_a_lister_that_misses_most_solutions_is_still_known_for_one(tmp_path):
    spec = solver(script(tmp_path, LISTS.replace("print(*solution)", "min(solution) > 1 and print(*solution)")))
    assert (verdict(spec, GAP), verdict(spec, FIFTY)) == ("agree", "missing")


GIVES_UP = """echo 0 0 0 1
case $1 in 0 | 1 | 43) echo Could not work this one out.;;
18) echo total 12;; 11) echo total 4;; *) echo total 2;; esac"""


def test_a_counter_that_gives_up_passes_nowhere_until_it_is_mended(cli):
    cli.write("count.sh", GIVES_UP)
    flags = ("--command", "sh count.sh {n} {coefficients}", "--read", "total {count}")
    for more in ((), ("--coin-lists",)):
        result = cli.json("compare", *GAP, *flags, *more, code=1)["results"]["command"]
        assert (result["verdict"], re.search("--coin-lists|{no}", result["reason"])) == ("error", None)
    summary = cli.json("run", "--input", "-", *flags, "--out", "out", stdin="6 9 20 43\n6 9 20 50", code=1)
    assert (summary["solvers"]["command"]["error"], "--coin-lists" in str(summary["hints"])) == (1, False)
    cli.write("count.sh", GIVES_UP.replace("echo Could not work this one out.", ""))
    assert cli.json("replay", "out", code=1)["findings"][0]["now"] == "error"
    cli.write("count.sh", GIVES_UP.replace("Could not work this one out.", "total 0"))
    assert cli.json("compare", *GAP, *flags)["results"]["command"]["verdict"] == "agree"


@given(plain.small(30, 40), st.sets(st.sampled_from(sorted(ASSUMPTIONS.keys() - {"descending"}))), st.booleans())
def test_a_sample_has_a_solution_and_keeps_to_what_the_program_may_be_asked(instance, assume, fixed):
    spec = replace(solver("mine"), assume=tuple(assume), fixed_coins=fixed)
    asked = adjusted(spec.assume, instance)
    samples = list(solvable_instances(spec, asked))
    assert asked.coefficients in [sample.coefficients for sample in samples]
    for sample in samples:
        assert sample.n not in (0, asked.n)
        assert first_unmet([*assume, "solvable"], sample) is None
        assert sample.coefficients == asked.coefficients or not fixed


def test_a_suggestion_works_when_it_is_pasted_into_a_shell(cli):
    cli.write("out.txt", 'It\'s {test 7} of `$HOME`; "ways" \\ 2')
    said = cli("compare", *FIFTY, "--command", "cat out.txt", code=1).stdout
    suggestion = said[said.index("--read ") :].partition("; if ")[0]
    line = f"{cli.program} compare 6 9 20 50 --command 'cat out.txt' {suggestion}"
    assert subprocess.run(["sh", "-c", line], cwd=cli.folder, capture_output=True).returncode == 0


ALIVE = """
open(sys.argv[0] + ".starts", "a").write("x")
def later(seconds):
    threading.Event().wait(seconds)
    print(9, 9, 9, flush=True)
while line := input("p q l n: "):
    n, found = solve(line)
    for solution in found:
        print(*solution)
    if n == 84:
        {}
    print("end", flush=True)
"""
END = "print('end', flush=True); "
TROUBLES = {
    "pass": "agree",
    END + "print('took 3 ms'); continue": "agree",
    "sys.exit()": "error",
    "os.abort()": "error",
    "print('Error, no method found', file=sys.stderr, flush=True); threading.Event().wait()": "error",
    END + "print(2, 2, 1); continue": "error",
    END + "time.sleep(0.05); print(2, 2, 1, flush=True); continue": "error",
    END + "sum(range(10**6)); print('[]', flush=True); continue": "error",
    END + "later(0.05); continue": "error",
    END + "threading.Thread(target=later, args=[0.05]).start(); continue": "error",
    END: "error",
    END + "sys.exit()": "agree",
    "print(9, 9, 9)": "invalid",
}


@pytest.mark.parametrize("trouble", TROUBLES)
def test_a_program_that_is_kept_alive_gets_its_verdict_on_the_right_instance(tmp_path, trouble):
    spec = solver(script(tmp_path, ALIVE.format(trouble)), keep_alive=True)
    with closing(KeptAlive()) as ask:
        verdicts = [verdict(spec, instance, ask) for instance in (FIFTY, EIGHTY_FOUR, Instance(1, 2, 3, 4))]
        assert verdicts == ["agree", TROUBLES[trouble], "agree"]
        if trouble == "pass":
            assert (tmp_path / "mine.py.starts").read_text() == "x"
            assert verdict(spec, GAP, ask) == "agree"


def test_an_answer_without_its_end_runs_out_of_time_and_harms_no_other(cli):
    command = script(cli.folder, ALIVE.format("sys.stdout.flush(); continue"))
    flags = ("--command", command, "--keep-alive", "--jobs", 1, "--timeout", 2, "--out", "out")
    cli("run", "--input", "-", *flags, stdin="6 9 20 43\n6 9 20 84\n6 9 20 50", code=3)
    assert query(cli.folder / "out", "SELECT verdict FROM results") == [("agree",), ("timeout",), ("agree",)]
    assert working_in(cli.folder) == []


JAVA = """
public class Late {
    public static void main(String[] words) throws Exception {
        var input = new java.util.Scanner(System.in);
        while (input.hasNextLine()) {
            boolean late = input.nextLine().endsWith("84");
            System.out.println(late ? "7\\nend" : "2\\nend");
            if (late) { Thread.sleep(600); System.out.println("9 9 9"); }
        }
    }
}
"""


def test_java_is_heard_out(tmp_path, program):
    program("javac")  # running a source file needs the compiler
    (tmp_path / "Late.java").write_text(JAVA)
    spec = solver(f"{program('java')} {tmp_path}/Late.java", keep_alive=True)
    with closing(KeptAlive()) as ask:
        assert [verdict(spec, instance, ask) for instance in (FIFTY, FIFTY, EIGHTY_FOUR)] == ["agree", "agree", "error"]


@pytest.mark.parametrize(
    ("flags", "warning"),
    [
        (("--command", "tee sent", "--stdin", "{n+123}"), "{n+123} in --stdin is not a placeholder"),
        (("--command", "sh -c 'echo {amount} > sent' {n}"), "{amount} in --command is not a placeholder"),
        (("--command", "awk '{print $1 > \"sent\"}'", "--stdin", "{{n},{p}}"), ""),
    ],
)
def test_what_only_looks_like_a_placeholder_is_sent_as_it_is_with_a_warning(cli, flags, warning):
    said = cli("compare", *FIFTY, *flags, code=1).stderr
    assert warning in said if warning else "placeholder" not in said
    assert (cli.folder / "sent").read_text().strip() == (warning.partition(" ")[0] or "{50,6}")


@pytest.mark.parametrize(
    ("template", "is_told"),
    [("k n p q l", False), ("$k $n", False), ("3 n {p} {q} {l}", False), ("{p} {q} {l} {n}", True)],
)
def test_a_program_that_is_never_told_n_draws_a_warning(cli, template, is_told):
    said = cli("compare", *FIFTY, "--command", "echo 0", "--stdin", template, code=1).stderr
    assert ("never receives n" not in said) == is_told


SMALL_RUN = ("run", "--input", "instances.txt", "--jobs", 1, "--out", "out")


@pytest.mark.parametrize(
    ("command", "question", "is_silent"),
    [("true", "all", True), ("true", "fewest", True), ("sh -c 'test {n} = 3 && echo 9 || true'", "all", False)],
)
def test_a_summary_says_that_a_program_printed_nothing_only_if_it_never_did(cli, command, question, is_silent):
    cli.write("instances.txt", "1 2 5 3\n6 9 20 43")
    said = cli(*SMALL_RUN, "--command", command, "--question", question, code=1).stdout
    assert "printed nothing on standard output" in " ".join(said.split())
    assert cli.json("report", "out")["checked"]["command"]["printed_nothing"] == is_silent


@pytest.mark.parametrize(
    ("none", "sentinels"),
    [
        ("n + 1", {"n + 1": 2}),
        ("2**31 - 1", {"a large number": 2}),
        ("float('inf')", {"infinity": 2}),
        ("-1", {}),
    ],
)
@pytest.mark.parametrize("solver", [("--plugin", "mine.py:fewest"), ("--command", f"{PYTHON} mine.py")])
def test_a_summary_counts_the_sentinels_that_were_read_as_no_solution(cli, solver, none, sentinels):
    cli.write("instances.txt", "6 9 20 43\n6 9 20 50\n6 9 20 7")
    main = "if __name__ == '__main__': print(fewest(*map(int, input().split())))"
    cli.write("mine.py", f"def fewest(p, q, l, n): return 5 if n == 50 else {none}\n{main}")
    said = " ".join(cli(*SMALL_RUN, *solver, "--question", "fewest").stdout.split())
    (checked,) = cli.json("report", "out")["checked"].values()
    assert checked["sentinels"] == sentinels
    first_lines = said.partition("Asked for")[0]
    assert re.findall(r'In 2 answers of \w+, (.*) was read as "no solution"', first_lines) == list(sentinels)
    assert ("If the problem requires -1" in first_lines) == bool(sentinels)
