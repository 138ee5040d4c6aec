"""The rules of docs/reference/reading.md. Each right output has a wrong twin, which must not agree."""

import re
import shlex

import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st

from crossval.answers.statements import Unreadable
from crossval.judging.verdicts import judge
from crossval.question import Question
from crossval.selection.program import Program
from solvers.instance import InputError, Instance
from solvers.interface import Answer
from tests.crossval.answers.printed import FIFTY, GAP, ROWS, TWO, certificate, read, refusal, verdict

FOUR = Instance(1, 2, 3, 4)
"""It has 4 solutions, so its count looks like an echo of n."""
LARGE = Instance(6, 9, 20, 100_000)
ZERO = Instance(6, 9, 20, 0)
THIRTY_FIVE = Instance(6, 9, 20, 35)
SINGLE = ("one", "solvable", "fewest", "most")


def suggested(message, flag="--read"):
    """The value that a shell would pass on, if the suggestion in a message were pasted."""
    quoted = re.search(rf"""{flag} ((?:'[^']*'|"'")+|[^\s;]+)(?:;|$)""", message.partition(", ")[2])
    (value,) = shlex.split(quoted[1])
    return value


# A lone number

SENTENCES = [
    "Number of ways to make change: {count}",
    "Number of non-negative integer solutions: {count}",
    "Ways (order does not matter): {count}",
    "ans = {count}",
    "ans =\n\n     {count}\n",
    "There are {count} ways to make {n} cents.",
    "No of ways to make change for {n} is {count}",
    "Es gibt {count} Möglichkeiten, {n} Cent zu wechseln.",
    "Nombre de façons de rendre {n} avec {p}, {q} et {l} : {count} (0,01 s)",
    "Количество способов: {count}",
    "共有{count}种方法",
    "Enter the coins: Enter the amount: {count}",
    "Münzen? Betrag? {count}",
    "Coins: Amount: {count}",
    "Enter coin 1: Enter coin 2: Enter coin 3: Enter amount (e.g. 10): Ways to pay: {count}",
    "Please input the 3 elements of the array\n{count}",
    "Given coins are: [{p}, {q}, {l}]\nGiven total amount is: {n}\nIt can be paid in {count} ways",
    "Coin counter v2.1\n{count} decompositions\nTime: 3 ms",
    "[1] {count}",
    "A total of {count} combinations",
    "The count comes to {count}",
    '{{"nways": {count}}}',
]


@pytest.mark.parametrize("sentence", SENTENCES)
def test_a_lone_number_is_the_answer(sentence):
    on_fifty = sentence.format(count=2, **FIFTY._asdict())
    assert verdict(on_fifty) == "agree"
    for instance, count in ((GAP, 0), (FOUR, 4), (Instance(1, 2, 3, 1), 1), (ZERO, 1), (Instance(2, 3, 4, 6), 3)):
        for said, right in ((count, "agree"), (count + 1, "wrong-count")):
            text = sentence.format(count=said, **instance._asdict())
            assert verdict(text, instance, on_fifty=on_fifty) == right, text


def test_the_result_quotes_the_line_of_a_lone_number():
    assert "'Anzahl: 2'" in read("Rechner\nAnzahl: 2").message


@pytest.mark.parametrize(
    "text",
    [
        *("Error 2", "Solver crashed with code 2", "Segmentation fault\n2", "Anzahl: 2\nOverflow!", "Stopped after 2"),
        *("Invalid input: 2", "Anzahl > 2", "Anzahl: 2+", "Anzahl: 2.5", "Anzahl: 2.0", "Anzahl: 10^2", "2nd try"),
        *("x=2", "Lösung: (2", "Lösung: [2]", "Case 2:", "Case 2: 50", "Solution 2:", "2. Compute", "Try 2\ncount: 50"),
        *("Anzahl: 2\nAnzahl: 3", "Anzahl: 2\nNo solution", "Anzahl: 2 or three solutions", "Anzahl: 2²"),
        *("Could not solve: 2", "Finished with exit code 2", "50 50 2 50", '{"nways": 2, "complete": false}'),
    ],
)
def test_a_number_in_doubt_is_no_answer(text):
    assert verdict(text) == "error"


def test_an_echo_of_n_is_not_taken_for_a_count_that_equals_n():
    on_fifty = "Betrag: 50\nAnzahl: 2"
    assert verdict("Betrag: 4\nAnzahl: 4", FOUR, on_fifty=on_fifty) == "agree"
    assert verdict("Betrag: 4", FOUR, on_fifty=on_fifty) != "agree"
    assert verdict("Betrag: 4\nAbgestürzt", FOUR, on_fifty=on_fifty) == "error"
    assert verdict("Keine Lösung für 43", GAP, on_fifty="Es gibt 2 Lösungen für 50") == "error"
    assert verdict("A total of 4 combinations", FOUR) == "agree"
    assert verdict("0 0 0\nA total of 0 combinations", ZERO) == "wrong-count"


@pytest.mark.parametrize("number", ["4.629.815", "4_629_815", "4'629'815", "4\u202f629\u202f815"])
def test_marked_thousands(number):
    assert read(f"Solutions: {number}", LARGE).count == read(f"Anzahl: {number}", LARGE).count == 4_629_815
    assert verdict(f"{ROWS}Anzahl: {number}") == "error"


def test_commas_that_may_mark_thousands():
    assert read("Total: 4,629,815", LARGE).count == read("Anzahl: 4,629,815", LARGE).count == 4_629_815
    assert read("Solutions: 1,234").count == 1234
    assert read("Solutions: 4,629,815", LARGE).count == read("4,629,815", LARGE).count == 4_629_815
    message = refusal("Solutions: 4 629 815", LARGE)
    assert "thousands" in message
    assert read("Solutions: 4 629 815", LARGE, templates=[suggested(message)]).count == 4_629_815
    assert read("5,100", GAP, "fewest", coin_lists=True).foreign_coins == (5, 100)
    refusal("Münzen: 5,100", GAP, "fewest")
    assert read("1,100,100", Instance(1, 1, 1, 201)).solutions == [(1, 100, 100)]
    assert verdict("Anzahl: 2.000") == "error"


# Words alone


@pytest.mark.parametrize(
    "text",
    ["No solution exists.", "Solution not found", "impossible", "NO", "There is no way to pay 43", "Not possible!"],
)
def test_words_that_say_that_there_is_none(text):
    assert verdict(text, GAP) == "agree"
    assert verdict(text.replace("43", "50")) == "missing"
    assert verdict(ROWS + text.replace("43", "50")) == "error"
    assert {read(text, GAP, kind).solvable for kind in SINGLE} == {False}


@pytest.mark.parametrize(
    "text",
    [
        *("Solver crashed", "Time exceeded after 10 s", "6x + 9y + 20z = 43 is solvable", "Output: 1.0", "done"),
        *("Invalid input: ", "Abgestürzt", "No solution within the limit", "No solution found yet", "Number of ways:"),
        *("Error\nNo solution", "Solver crashed\n0", "No solution for 44", "Solver v1.2\nKilled", "Solution found"),
        "Could not open the file: no solution",
    ],
)
def test_other_words_do_not_mean_that_there_is_none(text):
    assert verdict(text, GAP, on_fifty="Solver v1.2\nNumber of ways: 2") == "error"


def test_words_that_also_stand_beside_a_real_answer_are_a_banner():
    banner = "Münzwechsler\nLösungen für 6x + 9y + 20z = {}:\n"
    assert verdict(banner.format(43), GAP, on_fifty=banner.format(50) + ROWS) == "agree"
    assert verdict("Solutions:", GAP, on_fifty="Solutions: (2, 2, 1), (5, 0, 1)") == "agree"
    for on_fifty in (None, banner.format(50), banner.format(50) + "0", ROWS):
        assert verdict(banner.format(43), GAP, on_fifty=on_fifty) == "error"


def test_a_header_does_not_vouch_for_the_words_under_it():
    on_fifty = f"x y z\n{ROWS}Ende"
    assert verdict("x y z\nEnde", GAP, on_fifty=on_fifty) == "agree"
    assert verdict("x y z\nAbgestürzt", GAP, on_fifty=on_fifty) == "error"


def test_a_word_of_failure_beside_a_count_must_be_a_banner():
    assert verdict("Fail-safe mode\n0", GAP, on_fifty="Fail-safe mode\n2") == "agree"
    assert verdict("Warning: may overflow\n2") == "agree"
    assert verdict("Solver crashed\n2", on_fifty="Solver crashed\n2") == "error"


@pytest.mark.parametrize("label", ["Number of combinations: ", "Total ways ", "Anzahl: ", "ways=", "Output:"])
def test_a_number_after_a_label_is_no_version(label):
    assert verdict(f"1 0 0\n{label}9.0", Instance(2, 3, 5, 2)) == "error"
    assert verdict("1 0 0\nMySolver 9.0\nPython: 3.11.7", Instance(2, 3, 5, 2)) == "agree"


# Silence

TOTAL = ["total {count}"]


@pytest.mark.parametrize(
    ("text", "on_fifty", "options"),
    [
        *(("", "2", {}), ("", None, {}), ("", "", {}), ("", "0", {}), ("", f"{ROWS}Total: 2", {})),
        ("Counter v1.2", "Counter v1.2\n2", {}),
        ("Enter n: ", "Enter n: 2", {}),
        ("----", "----\n2", {}),
        ("debug 1", "debug 1\n2", {"ignore": ["debug"]}),
        ("", "6", {"coin_lists": True}),
        ("", "YES", {"kind": "solvable"}),
        ("", "5", {"kind": "fewest"}),
        ("", "6", {"kind": "fewest", "coin_lists": True}),
        ("", "2", {"kind": "one"}),
        ("total", "total 2", {"templates": ["total {answer}"]}),
        ("", f"{ROWS}total 2", {"templates": ["{x} {y} {z}", *TOTAL]}),
        *(
            (text.format("Could not work this one out."), text.format("total 2"), {"templates": TOTAL, **more})
            for text in ("0 0 0 1\n{}", "0\n{}", "[]\n{}", "0 rays\n{}", "no\n{}")
            for more in ({}, {"coin_lists": True}, {"ignore": ["Could"]})
        ),
    ],
)
def test_silence_is_no_answer_from_a_program_that_does_not_list(text, on_fifty, options):
    assert not re.search("--coin-lists|--read '", refusal(text, GAP, on_fifty=on_fifty, **options))


@pytest.mark.parametrize(
    ("text", "on_fifty", "options"),
    [
        ("", ROWS, {}),
        ("Counter v1.2", f"Counter v1.2\n{ROWS}", {}),
        ("debug 1", f"debug 1\n{ROWS}", {"ignore": ["debug"]}),
        ("", "6 6 9 9 20", {"coin_lists": True}),
        ("", "2 2 1", {"kind": "one"}),
        ("", "2 2 1", {"kind": "fewest"}),
        ("", "5\n2 2 1", {"kind": "fewest"}),
        ("Result:", "Result: 2 2 1", {"templates": ["Result: {answer}"]}),
        ("[]", "take 2 2 1", {"templates": ["take {solution}"]}),
        ("0 0 0 1\ntotal 0", "0 0 0 1\ntotal 2", {"templates": TOTAL}),
        ("0 0 0 1\nNo solution", "0 0 0 1\ntotal 2", {"templates": TOTAL}),
        ("-1", "total 5", {"templates": TOTAL, "kind": "fewest"}),
    ],
)
def test_a_lister_may_be_silent_and_a_counter_may_say_that_there_is_none(text, on_fifty, options):
    answer = read(text, GAP, on_fifty=on_fifty, **options)
    question = Question(options.get("kind", "all"))
    assert judge(GAP, "exact", answer, certificate(GAP), question=question).verdict == "agree"
    assert judge(FIFTY, "exact", answer, certificate(FIFTY), question=question).broken


# Forms


@pytest.mark.parametrize(
    "text",
    [
        "6*2 + 9*2 + 20*1 = 50\n6*5 + 9*0 + 20*1 = 50",
        "50 = 2 x 6 + 2 x 9 + 1 x 20\n6(5) + 9(0) + 20(1)",
        "Solution 0, time = 0.00 s\n2 2 1\nSolution 1, time = 0.01 s\n5 0 1",
        "[[1]]\n[1] 2 2 1\n\n[[2]]\n[1] 5 0 1",
        "     [,1] [,2] [,3]\n[1,]    2    2    1\n[2,]    5    0    1",
        "x = [0: 2, 1: 2, 2: 1];\n----------\nx = [0: 5, 1: 0, 2: 1];\n----------\n==========",
        '{\n  "x" : [2, 2, 1]\n}\n----------\n{\n  "x" : [5, 0, 1]\n}\n----------\n==========',
        "2 2 1\n----------\n5 0 1\n----------",
    ],
)
def test_more_forms_of_a_list(text):
    assert verdict(text) == "agree"
    assert verdict(re.sub(r"\b5\b", "4", text)) == "invalid"


@pytest.mark.parametrize("line", ["6*2 + 9*2 + 20*1 = 51", "9*2 + 6*2 + 20*1 = 50", "x = [1: 2, 0: 2, 2: 1];"])
def test_a_form_with_a_flaw_is_refused(line):
    assert verdict(f"5 0 1\n{line}") == "error"


@pytest.mark.parametrize("solution", ['{\n  "x" : [2, 2, 1]\n}', "x=2 y=2 z=1", "[2, 2, 1]"])
def test_minizinc_without_all_solutions(solution):
    text = f"{solution}\n----------\n"
    assert verdict(text, on_fifty=text) == "unverified"
    assert verdict(text.replace("1", "2"), on_fifty=text) == "invalid"
    assert verdict(text + "==========") == "missing"
    assert read(text, kind="one") == Answer("whole", solutions=[(2, 2, 1)])


def test_ten_dashes_under_a_list_are_only_a_line():
    assert verdict("1 1 1\n----------", THIRTY_FIVE, on_fifty=ROWS + "----------") == "agree"


def test_an_optimiser_is_judged_on_its_last_solution():
    search = "x = [5, 0, 1];\n----------\nx = [2, 2, 1];\n----------\n"
    assert read(search + "==========", kind="fewest").solutions == [(2, 2, 1)]
    assert read(search + "==========", kind="most").solutions == TWO[::-1]
    assert (9, 0, 1) in read(search.replace("5", "9") + "==========", kind="fewest").solutions
    assert read(search, kind="fewest").status == "partial"


def test_the_users_letters_name_the_unknowns():
    options = {"instance": Instance(2, 3, 5, 7, 3), "unknowns": tuple("xyzw")}
    for form in ("x={x} y={y} z=0 w=0", "w=0 z=0 y={y} x={x}", "w x y z\n0 {x} {y} 0", "x1={x} x2={y} x3=0 x4=0"):
        assert verdict(form.format(x=0, y=1), **options) == "agree"
        assert verdict(form.format(x=1, y=0), **options) == "invalid"
    assert verdict("loop order: w, x, y, z\n0 1 0 0", **options) == "error"
    assert verdict("z y x w\n0 1 0 0", options["instance"]) == "error"


# Questions


@pytest.mark.parametrize("kind", SINGLE)
@pytest.mark.parametrize("coin_lists", [False, True])
def test_the_spellings_of_none(kind, coin_lists):
    spellings = ["-1", "None", "null", "inf", "Infinity", "[1] Inf", "False", "false", "NO", "IMPOSSIBLE", "[]", "[-1]"]
    spellings += ["-1 -1 -1", "(False, None)", "(-1, [])", "Answer: no", "Minimum coins: -1", "Zahlbar: false", "unsat"]
    for text in spellings:
        answer = read(text, GAP, kind, coin_lists)
        assert (answer.solvable, answer.count, answer.coins, answer.solutions) == (False, None, None, None), text


def test_yes_and_no():
    for text in ("YES", "Yes, it can be paid.", "true", "[1] TRUE", "1", "sat", "6x + 9y + 20z = 50 is solvable"):
        assert read(text, kind="solvable").solvable is True, text
    assert read("0", kind="solvable").solvable is False
    for text in ("2", "YES\nNO", "Test 1 NO", "", "Error: true", "It is not true", "Yes, it is not possible", "maybe"):
        refusal(text, kind="solvable")
    for text in ("YES", "True", "None"):
        assert text in refusal(text)


def test_the_fewest_coins():
    for text in ("5", "Minimum coins required is 5", "Need 5 coins for 50", "5.0"):
        answer = read(text, kind="fewest")
        assert (answer.coins, answer.count, answer.solvable) == (5, None, None)
    for text in ("4\n2 2 1", "(4, [2, 2, 1])", "x=2 y=2 z=1\ntotal: 4"):
        assert read(text, kind="fewest") == Answer("whole", solutions=[(2, 2, 1)], coins=4)
    assert read("Minimum coins required is 2147483647", GAP, "fewest").solvable is False
    assert read("0", ZERO, "fewest").coins == read("Münzen: 0", ZERO, "fewest", on_fifty="Münzen: 5").coins == 0
    for text in ("YES", "-1\n2 2 1", "5\nimpossible", ""):
        refusal(text, kind="fewest", on_fifty="5")


@pytest.mark.parametrize(
    "form", ["6+9+20", "20 6 9", "[9, 20, 6]", "6 + 9 + 20 = 35", "35 = 20+9+6", "Found: {6,9,20}"]
)
def test_lists_of_coins(form):
    assert verdict(form, THIRTY_FIVE, coin_lists=True) == "agree"
    assert read(form, THIRTY_FIVE, "one", True).solutions == [(1, 1, 1)]
    assert verdict(form.replace("9", "6"), THIRTY_FIVE, coin_lists=True) == "invalid"
    assert read(form.replace("9", "8"), THIRTY_FIVE, "all", True).foreign_coins == (8,)
    assert verdict(form, THIRTY_FIVE) in ("error", "invalid")


def test_a_mapping_from_each_coin_to_its_times():
    for text in ("{20: 1, 6: 5}", "{6=5, 9=0, 20=1}", "{6 => 5, 20 => 1}"):
        assert read(text, FIFTY, "one", True).solutions == [(5, 0, 1)]
    for text in ("{0: 5, 2: 1}", "{6: 9, 6: 5, 20: 1}"):
        refusal(text, FIFTY, "one", True)


def test_a_single_number_among_lists_of_coins():
    eighteen = Instance(6, 9, 18, 18)
    for text in ("6 6 6\n9 9\n18", "[[6, 6, 6], [9, 9], [18]]", "3\n6+6+6\n18\n9+9", "18\n9 9\n6 6 6\nTotal: 3"):
        assert verdict(text, eighteen, coin_lists=True) == "agree"
    for text in ("6 6 6\n9 9", "6 6 6\n9 9\n18\n18", "6 6 6\n9 9\n18\n9", "6 6 6\n9 9\n18\n[3]"):
        assert verdict(text, eighteen, coin_lists=True) != "agree"
    assert read("2", Instance(2, 5, 4), "fewest", True) == Answer("whole", solutions=[(1, 0)])
    assert read("2\n2 2", Instance(2, 5, 4), "fewest", True) == Answer("whole", solutions=[(2, 0)], coins=2)
    assert read("1\n1", Instance(1, 5, 1), "fewest", True) == Answer("whole", solutions=[(1, 0)], coins=1)
    assert read("20\n9\n6", THIRTY_FIVE, "fewest", True).solutions == [(1, 1, 1)]


def test_the_empty_list_of_coins_pays_zero():
    for text in ("[]", "\n", "[[]]"):
        assert verdict(text, ZERO, coin_lists=True, on_fifty="[6, 6, 9, 9, 20]") == "agree"
    for text in ("[]", "", "No solution"):
        assert verdict(text, ZERO, coin_lists=True, on_fifty="[[6, 6, 9, 9, 20]]") == "missing"
    for text in ("[]", "", "0\n[]"):
        assert read(text, ZERO, "fewest", True, on_fifty="6 6 9 9 20").solutions == [(0, 0, 0)]


# --read

BUY = "Buy {x} small, {y} medium and {z} large"


def test_templates_read_their_lines_and_count_the_others():
    text = "Menu of 3 boxes\n" + "\n".join(BUY.format(x=x, y=y, z=z) for x, y, z in TWO) + "\n9 9 9"
    answer = read(text, templates=[BUY])
    assert (answer.solutions, answer.ignored.startswith("ignored 2 line(s)")) == (TWO, True)
    for wrong, right in (("4", "invalid"), ("-5", "invalid"), ("5.5", "error"), ("nan", "error")):
        assert verdict(text.replace("5", wrong), templates=[BUY]) == right


@pytest.mark.parametrize(
    ("text", "templates"),
    [
        ("Case   1: 2", ["Case {}: {count}"]),
        ("Enter n: Ways for 50 = 2.0", ["Ways for {n} = {count}"]),
        ("big 1, medium 2, small 2\nbig 1, medium 0, small 5", ["big {z}, medium {y}, small {x}"]),
        ("s 2\nm 2\nb 1\ns 5\nm 0\nb 1\n2 in all", ["s {x1}", "m {x2}", "b {x3}", "{count} in all"]),
        ("Lösungen: [(2, 2, 1), (5, 0, 1)]", ["Lösungen: {solution}"]),
        ("A title\n2/2/1\n5/0/1", ["{solution}"]),
        ('{"w": 2}', ['{{"w": {count}}}']),
    ],
)
def test_templates(text, templates):
    assert verdict(text, templates=templates) == "agree"
    assert verdict(text.replace("2", "3"), templates=templates) not in ("agree", "error")


def test_templates_under_other_questions():
    assert read("Use 20 6 9", THIRTY_FIVE, "one", True, templates=["Use {solution}"]).solutions == [(1, 1, 1)]
    assert read("Use", ZERO, "all", True, templates=["Use {solution}"]).solutions == [(0, 0, 0)]
    case = ["Case {}: {answer}"]
    assert read("Case 1: 5", kind="fewest", templates=case).coins == 5
    assert read("Case 1: 2 2 1", kind="one", templates=case).solutions == [(2, 2, 1)]
    assert [read(f"Case 1: {word}", kind="solvable", templates=case).solvable for word in ("YES", "no")] == [
        True,
        False,
    ]
    assert "cannot be read" in refusal("Case 1: oops", kind="solvable", templates=case)
    marks = ["{} geht {yes}", "{} geht nicht {no}"]
    assert [read(text, kind="solvable", templates=marks).solvable for text in ("50 geht", "50 geht nicht")] == [
        True,
        False,
    ]


def test_an_output_that_no_template_reads():
    on_fifty = "Menu\n" + BUY.format(x=2, y=2, z=1)
    for text in ("", "Menu", "Menu\nNo solution"):
        assert verdict(text, GAP, templates=[BUY], on_fifty=on_fifty) == "agree"
    for text in ("Solver crashed", "Menu\nBuy 1 small", "Solver crashed\nNo solution", "9 9 9"):
        assert verdict(text, GAP, templates=[BUY], on_fifty=on_fifty) == "error"
    assert verdict("Ways for 49: 2", templates=["Ways for {n}: {count}"]) == "error"
    assert "x=2, y=2 is not a whole solution" in refusal("2 2", templates=["{x} {y}"])


def test_a_template_for_none_leaves_the_other_lines_to_the_common_forms():
    none = ["Keine Lösung {no}"]
    assert verdict("Keine Lösung", GAP, templates=none) == verdict(ROWS, templates=none) == "agree"
    assert (verdict("Keine Lösung", templates=none), verdict(ROWS + "Keine Lösung", templates=none)) == (
        "missing",
        "error",
    )


@pytest.mark.parametrize(
    "template", ["", "Case", "Case {}", "{amount}", "{count", "}", "{count:>5}", "{no}", "{x}\n{y}"]
)
def test_a_template_that_cannot_work_is_refused_before_anything_runs(template):
    with pytest.raises(InputError, match="--read"):
        Program("echo", read=(template,)).check()


@pytest.mark.parametrize(
    ("text", "instance"),
    [
        ("Case 1: 2", FIFTY),
        ("Case #2: 2 (0.5 s)", FIFTY),
        ("Total ways: 2.0", FIFTY),
        ("Steps: 2", FIFTY),
        ('It\'s {test 7} of `$HOME`; "ways" \\ 2', FIFTY),
        ("Buy 2 small, 2 medium and 1 large\nBuy 5 small, 0 medium and 1 large", FIFTY),
        ("Betrag: Kaufe 2, dann 2, dann 1\nKaufe 5, dann 0, dann 1", FIFTY),
        ("It takes 2 packs of 6, 2 packs of 9, and 1 of 20\nIt takes 5 packs of 6, 0 packs of 9, and 1 of 20", FIFTY),
        ("Treffer z: 1 y: 2 x: 2\nTreffer z: 1 y: 0 x: 5", FIFTY),
        ("Lösungen für 50: [(2, 2, 1), (5, 0, 1)]", FIFTY),
        ("2/2/1\n5/0/1", FIFTY),
        ("Keine Lösung für 43", GAP),
    ],
)
def test_a_refusal_suggests_a_template_that_reads_the_output(text, instance):
    template = suggested(refusal(text, instance))
    assert verdict(text, instance, templates=[template]) == "agree"
    wrong = (text.replace("43", "50"), FIFTY) if instance == GAP else (text.replace("2", "3"), FIFTY)
    assert verdict(*wrong, templates=[template]) not in ("agree", "error")


def test_suggestions_under_other_questions():
    for text, options, field, right in (
        ("Case 1: 5", ("fewest",), "coins", 5),
        ("Case 1: YES", ("solvable",), "solvable", True),
        ("Change for 50: 20 9 9 6 6", ("one", True), "solutions", [(2, 2, 1)]),
    ):
        template = suggested(refusal(text, FIFTY, *options))
        assert getattr(read(text, FIFTY, *options, templates=[template]), field) == right


def test_a_suggestion_for_a_list_of_coins_comes_with_its_flag():
    message = refusal("Münzen 6+9+20", THIRTY_FIVE)
    assert "--coin-lists --read" in message
    assert verdict("Münzen 6+9+20", THIRTY_FIVE, coin_lists=True, templates=[suggested(message)]) == "agree"


def test_suggestions_for_sentences_that_mean_yes_and_no():
    yes = suggested(refusal("50 möglich", FIFTY, "solvable"))
    no = suggested(refusal("43 nicht möglich", GAP, "solvable", templates=[yes]))
    assert read("43 möglich", GAP, "solvable", templates=[yes, no]).solvable is True
    assert read("50 nicht möglich", FIFTY, "solvable", templates=[yes, no]).solvable is False
    assert suggested(refusal("No change possible", GAP, "fewest")) == "No change possible{no}"


def test_a_refusal_suggests_a_pattern_that_ignores_the_line():
    text = "debug (a+b): 17 4\n" + ROWS
    assert verdict(text, ignore=[suggested(refusal(text), "--ignore")]) == "agree"


NUMBERS = ["0", "1", "2", "5", "6", "9", "20", "50", "-1", "2.5", "1,000", "0.1s"]
WORDS = ["x", "y", "z", "x1", "Case", "ways", "no", "yes", "None", "é"]
PIECES = st.sampled_from([*NUMBERS, *WORDS, *"=:,+*()[]{}'\\$\t"])


@settings(max_examples=300)
@given(
    st.lists(PIECES, min_size=1, max_size=8),
    st.sampled_from(["", " "]),
    st.sampled_from(["all", *SINGLE]),
    st.booleans(),
)
@example(["1", ":", "2"], " ", "all", False)
def test_any_line_is_read_or_refused_and_a_suggested_template_makes_it_right(pieces, between, kind, coin_lists):
    line = between.join(["Zeile", *pieces])
    try:
        read(line, FIFTY, kind, coin_lists)
    except Unreadable:
        message = refusal(line, FIFTY, kind, coin_lists)
        if re.search("add (--coin-lists )?--read", message):
            coin_lists |= "--coin-lists --read" in message
            answer = read(line, FIFTY, kind, coin_lists, templates=[suggested(message)])
            assert judge(FIFTY, "exact", answer, certificate(FIFTY), question=Question(kind)).verdict == "agree"


@pytest.mark.parametrize(
    ("text", "instance", "on_fifty"),
    [
        ("0 3", GAP, f"2 3\n{ROWS}"),
        ("ERROR: the gcd 2 does not divide n", Instance(4, 6, 8, 11), "2"),
        ("ERROR 1: the gcd is 2", FIFTY, None),
        ("The gcd is 2, code 7", Instance(4, 6, 8, 11), "2"),
        ("Case 1: 3", FIFTY, None),
        ("Case 1: 3", GAP, "Case 1: 2"),
        ("Buy 2 small, 2 medium and 1 large", FIFTY, None),
        ("0 extreme rays\n3 columns", GAP, "0 extreme rays\n3 columns\n2 points"),
        ("Could not work this one out.", GAP, "2"),
        ("Could not compute it\nWriting what there is", GAP, "2"),
        ("Keine Lösung", FIFTY, None),
    ],
)
def test_no_template_is_suggested_that_is_wrong_or_only_right_by_chance(text, instance, on_fifty):
    assert "{" not in refusal(text, instance, on_fifty=on_fifty)


def test_a_list_under_its_size_is_read_by_its_rows():
    for text, instance in ((f"2 3\n{ROWS}", FIFTY), ("1 3\n1 1 1", THIRTY_FIVE)):
        assert read(text, instance, templates=[suggested(refusal(text, instance))]).solutions


def test_a_template_for_a_sound_solver_may_leave_solutions_out():
    with pytest.raises(Unreadable) as raised:
        read("Buy 2 small, 2 medium and 1 large")
    assert BUY in judge(FIFTY, "sound", raised.value.answer, certificate(FIFTY)).message


# A count beside lists of coins


def test_a_labelled_number_beside_unlabelled_coins_is_their_count():
    two, one = Instance(1, 2, 3, 2), Instance(1, 2, 3, 1)
    assert verdict("Answer: 2\n[1, 1]\n[2]", two, coin_lists=True) == "agree"
    assert verdict("Answer: 2\n[1, 1]", two, coin_lists=True) == "missing"
    assert verdict("Output: 1\n[1]", one, coin_lists=True) == "agree"
    assert verdict("Output: 1\n[]", Instance(1, 2, 3, 0), coin_lists=True) == "agree"
    assert verdict("Solution: 1 1\nSolution: 2", two, coin_lists=True) == "agree"


@pytest.mark.parametrize(
    ("text", "instance"),
    [("Minimum coins: 1\nCoins used: 5", Instance(1, 2, 5, 5)), ("Minimum: 5\nCoins used: 6 9 20", FIFTY)],
)
def test_coins_are_not_dropped_as_an_echo(text, instance):
    assert "cannot be read" in refusal(text, instance, "fewest", True)


def test_a_suggestion_for_the_number_of_coins_takes_the_coins_too():
    message = refusal("Minimum: 5\nCoins used: 6 6 9 9 20", FIFTY, "fewest", True)
    assert "--read 'Coins used: {solution}' --read 'Minimum: {answer}'" in message
    assert "--read '" not in refusal("Minimum: 5\nCoins used: 6 6 6 6 6", FIFTY, "fewest", True)


@pytest.mark.parametrize(
    ("text", "kind"),
    [(">= 2", "all"), ("ways = - 2", "all"), ("Impossible: false", "solvable"), ("Not payable: no", "solvable")],
)
def test_a_bound_or_a_double_negative_is_refused(text, kind):
    assert text in refusal(text, FIFTY, kind)


@pytest.mark.parametrize("kind", ["all", "solvable"])
@pytest.mark.parametrize(
    "words",
    [
        "Impossible to decide",
        "It is not possible to tell",
        "Impossible to allocate the table",
        "Impossible to create the table",
        "Not possible to open file",
        "Impossible to find the database",
        "No solution computed",
    ],
)
def test_words_of_giving_up_do_not_say_that_there_is_no_solution(words, kind):
    assert refusal(words, GAP, kind, on_fifty="2" if kind == "all" else "yes")


@pytest.mark.parametrize(
    "words", ["Impossible to pay", "It is not possible to make this amount", "Not possible to find a combination"]
)
def test_that_it_is_impossible_to_pay_says_that_there_is_no_solution(words):
    assert read(words, GAP, "solvable").solvable is False
