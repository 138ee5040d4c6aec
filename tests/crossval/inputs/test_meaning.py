"""What a file says of its own columns, counts and constraints is honoured, or the file is refused."""

import json
import warnings

import pandas
import pytest

import crossval
from crossval.inputs.notation import read_typed
from crossval.inputs.reader import read_bytes
from solvers.instance import InputError
from tests import plain
from tests.samples import NAMED_COLUMNS, NORMALIZ

pytestmark = pytest.mark.filterwarnings("ignore::crossval.inputs.decoding.InputWarning")

NUGGETS = (6, 9, 20, 84)
RUN = ("run", "--input", "-", "--solver", "floor-sum", "--jobs", 1)
PARTITIONS_OF_100 = 190569292


def read(text, **options):
    return [(case.instance, case.expected) for case in read_bytes(text.encode(), "file", **options)]


def refusal(text, **options):
    with pytest.raises(InputError) as raised:
        read(text, **options)
    return str(raised.value)


def as_json(frame, orient):
    if orient in ("list", "tight"):
        return json.dumps(frame.to_dict(orient))
    return frame.to_json(orient="records", lines=True) if orient == "lines" else frame.to_json(orient=orient)


ORIENTS = ["split", "records", "index", "columns", "table", "lines", "list", "tight"]


@pytest.mark.parametrize("orient", ORIENTS)
@pytest.mark.parametrize("length", [1, 2, 3, 5])
def test_every_table_that_pandas_writes(orient, length):
    rows = [((6, 9, 20, 84 + i), 7 + i) for i in range(length)]
    frame = pandas.DataFrame([(*instance, count) for instance, count in rows], columns=[*"pqln", "expected"])
    listed = frame.assign(coins=[[6, 9, 20]] * length)[["coins", "n", "expected"]]
    for each in (frame, frame[["expected", *"nlpq"]], frame.set_axis(list("vwxyz")[:length]), listed):
        assert read(as_json(each, orient)) == rows
    assert "max_x" in refusal(as_json(frame.assign(max_x=1), orient))
    assert "Anzahl" in refusal(as_json(frame.rename(columns={"expected": "Anzahl"}), orient))


def test_a_table_whose_columns_have_no_names_goes_by_position_and_says_so():
    assert read(pandas.DataFrame([NUGGETS] * 3).to_json(orient="split")) == [(NUGGETS, None)] * 3
    with pytest.warns(UserWarning, match="with no expected count"):
        assert read("[[6, 9, 20, 84, 99]]") == [((*NUGGETS, 99), None)]


@pytest.mark.parametrize(("count", "code"), [(7, 0), (99, 1)])
@pytest.mark.parametrize(
    "form",
    [
        '{"columns": ["p","q","l","n","expected"], "index": [0], "data": [[6,9,20,84,COUNT]]}',
        "p,q,l,n,ways\n6,9,20,84,COUNT",
        "# columns: n p q l count\n84 6 9 20 COUNT",
    ],
)
def test_a_wrong_expected_count_fails_the_run(cli, form, count, code):
    summary = cli.json(*RUN, stdin=form.replace("COUNT", str(count)), code=code)
    assert [finding["instance"] for finding in summary["findings"]] == ([] if count == 7 else [list(NUGGETS)])


@pytest.mark.parametrize("text", NAMED_COLUMNS)
def test_columns_that_are_named_outside_a_header(text):
    assert read(text) == [(NUGGETS, None)]


def test_names_that_cannot_be_honoured_are_refused():
    assert "below the rows" in refusal("84 6 9 20\n85 6 9 20\n# columns: n p q l")
    assert "below the rows" in refusal("[84, 6, 9, 20]\n// columns: n p q l")
    assert "transpose" in refusal(pandas.DataFrame([NUGGETS] * 4, columns=list("pqln")).T.to_json(orient="split"))
    assert "needs the keys" in refusal('{"keys": ["Betrag", "x1", "x2", "x3"], "rows": [[84, 6, 9, 20]]}')


def test_a_remark_holds_for_every_row_until_the_next():
    text = "# columns: n p q l\n# p, q, l are coprime and n is small\n84 6 9 20\n85 6 9 20\nx+y+z=3\n"
    text += "# columns: p q l n\n6 9 20 86\n6 9 20 87"
    assert [instance[-1] for instance, _ in read(text)] == [84, 85, 3, 86, 87]


@pytest.mark.parametrize(
    "above",
    [
        "# each line has n p q l",
        "# n first, then the three coefficients",
        "% the target followed by the coins",
        "# first column: n",
        "# column 1: n\n# column 2: p\n# column 3: q\n# column 4: l",
        "# 1. n\n# 2. p\n# 3. q\n# 4. l",
        "# columns: Betrag klein mittel gross",
        "// amount small medium large",
        "# n coins",
        "# Betrag a b c",
        "# columns: n p q l expected",
        "# columns: n p q l max_x",
        "# columns: p q l max_x",
        "# lines of a b n count",
        "p q l n\n# columns: n p q l",
        "p,q,l,n\n# n,p,q,l",
    ],
)
def test_a_remark_that_may_name_another_order_is_refused(above):
    assert "line " in refusal(f"{above}\n84,6,9,20")


@pytest.mark.parametrize(
    "above",
    [
        "# solves n = p*x + q*y + l*z",
        "# p, q, l are coprime and n is small",
        "# the first test of the coin system",
        "# n up to 100",
        "# sum of three terms",
        "# columns: small medium large target",
        "# coefficients, then n",
        "# coins n",
        "# author: Ada Lovelace",
        "# n is the amount; p, q and l are the coins",
    ],
)
def test_other_remarks_change_nothing(above):
    assert read(f"{above}\n6 9 20 84\n6x+9y+20z=84\n6x+9y+20z=84") == [(NUGGETS, None)] * 3


@pytest.mark.parametrize(
    "cell",
    [
        *("1,500; 2,500; 3,750", "1,500 2,500 3,750", "1,500, 2,500, 3,750", "1 500; 2 500; 3 750", "1 500, 2 500"),
        *("1,5; 2,5; 3,5", "1\u202f500 2\u202f500", "[1 2 3; 4 5 6]", "1.500; 2.500", "1,500 | 2,500"),
    ],
)
def test_a_list_whose_separators_may_belong_to_its_numbers_is_refused(cell):
    assert "line 2" in refusal(f'coefficients,n\n"{cell}",9000')
    assert "record 1" in refusal(json.dumps({"coefficients": cell, "n": 9000}))


@pytest.mark.parametrize("cell", ["150; 250; 375", "150,250,375", "[150, 250,  375]", "150  250 375", "150 , 250, 375"])
def test_a_list_with_one_kind_of_separator(cell):
    assert read(f'coins,amount\n"{cell}",9000') == [((150, 250, 375, 9000), None)]


def test_a_row_whose_commas_may_mark_thousands_is_refused():
    assert "thousands" in refusal("1,500, 2,500")
    assert read("1,500,2,500") == [((1, 500, 2, 500), None)]


COUNTS = ["expected_solutions", "num_solutions", "answer", "ways", "nSolutions", "# of ways", "Expected Output", "nsol"]


@pytest.mark.parametrize("name", [*COUNTS, "true_count", "solution count", "denumerant", "No. of representations"])
def test_other_names_for_an_expected_count(name):
    assert read(f"p,q,l,n,{name}\n6,9,20,84,99\n6,9,20,84,") == [(NUGGETS, 99), (NUGGETS, None)]
    assert read(json.dumps({"input": {"coins": [6, 9, 20], "amount": 84}, name: 99})) == [(NUGGETS, 99)]
    assert read(f"p,q,l,n,expected,{name}\n6,9,20,84,7,7") == [(NUGGETS, 7)]
    assert "gives 99" in refusal(f"p,q,l,n,expected,{name}\n6,9,20,84,7,99")


@pytest.mark.parametrize(
    "name", ["result", "output", "Anzahl", "解の数", "d(n)", "expcted", "reference", "total", "#", "No."]
)
@pytest.mark.parametrize("cell", ["99", "99.0", "4 629 815", "1.2E+17", "10^3", "99 ways"])
def test_numbers_that_may_be_expected_counts_are_never_ignored(name, cell):
    assert "may be an expected count" in refusal(f"p,q,l,n,{name}\n6,9,20,84,\n6,9,20,84,{cell}")
    assert read(f"p,q,l,n,note {name}\n6,9,20,84,{cell}") == [(NUGGETS, None)]


@pytest.mark.parametrize(
    "text",
    [
        '{"p": 6, "q": 9, "l": 20, "n": 84, "known": {"ways": 99}}',
        '{"p": 6, "q": 9, "l": 20, "n": 84, "expected": null, "result": [99]}',
        '{"instances": [[6, 9, 20, 84]], "expected": 99}',
        '{"instances": [[6, 9, 20, 84]], "expected": [99]}',
        '{"equations": ["x+y+z=1", "x+y+z=2"], "answers": [3, 99]}',
        '{"equations": ["x+y+z=1", "x+y+z=2"], "answers": {"0": 3, "1": 99}}',
    ],
)
def test_nor_are_they_anywhere_in_json(text):
    assert "may be an expected count" in refusal(text)


@pytest.mark.parametrize(
    "text",
    [
        "Unnamed: 0,p,q,l,n,year,time (ms),gcd,test_id,share,solver\n0,6,9,20,84,1999,3,1,5,0.25,mine",
        "p,q,l,n,answer\n6,9,20,84,yes",
        '{"version": 2, "count": 1, "meta": {"seed": 5}, "instances": [[6, 9, 20, 84]]}',
    ],
)
def test_what_is_no_count_is_ignored_with_a_note(text):
    with pytest.warns(UserWarning, match="not using"):
        assert read(text) == [(NUGGETS, None)]


@pytest.mark.parametrize("text", NORMALIZ)
def test_normaliz_with_one_equation(text):
    assert read(text) == [(NUGGETS, None)]


TWO = "6x + 9y + 20z = 84\nx + y + z = 7"


@pytest.mark.parametrize(
    ("text", "said"),
    [
        ("amb_space 3\nconstraints 2 symbolic\n6x[1]+9x[2]+20x[3] = 84;\nx[1]+x[2]+x[3] = 7;", "a system"),
        ("amb_space 3\ninhom_equations 2\n6 9 20 -84\n1 1 1 -7", "a system"),
        (NORMALIZ[2] + "\nconstraints 1\n1 1 1 = 7", "a system"),
        (NORMALIZ[2] + "\ninhom_inequalities 1\n-1 0 0 5", "further constraint"),
        (NORMALIZ[2] + "\nsigns\n1 0 1", "further constraint"),
        (NORMALIZ[0].replace("amb_space 3", "amb_space 4"), "amb_space is 4"),
        ("amb_space 3\nconstraints 1\n6 9 20 <= 84", "no equation"),
        ("amb_space 4\ncone 1\n6 9 20 84", "no equation"),
        ("1\n4\n6 9 20 84\ninhom_inequalities", "no equation"),
        *(
            (f"{above}\n{TWO}", "a system")
            for above in ("Solve the system:", "# a system of two equations", "subject to", r"\begin{cases}")
        ),
        (json.dumps({"title": "Simultaneous equations", "equations": TWO.splitlines()}), "a system"),
        ("max: ;\n6 x + 9 y + 20 z = 84;\nx + y + z = 7;", "LP format"),
        ("* #variable= 3 #constraint= 1\n+6 x1 +9 x2 +20 x3 = 84;", "OPB format"),
    ],
)
def test_a_system_is_refused_by_name(text, said):
    assert said in refusal(text)


@pytest.mark.parametrize(("suffix", "said"), [("lp", "LP"), ("mps", "MPS"), ("mzn", "MiniZinc"), ("smt2", "SMT-LIB")])
def test_crossvals_own_models_are_refused_by_name(cli, suffix, said):
    cli("export", *NUGGETS, "--to", f"model.{suffix}")
    assert f"a model for an engine, in the {said}" in cli.refuses("run", "--input", f"model.{suffix}")


EQUATION = "5x + 10y + 20z = 210"
NONNEGATIVE = [
    *(
        ", x>=0, y>=0, z>=0",
        ", x,y,z >= 0",
        ", x y z >= 0",
        "; x ≥ 0; y ≥ 0 and z ≥ 0",
        " with 0 <= x, 0 ≤ y",
        " x>=0 y>=0 z>=0",
    ),
    *(
        " (x, y, z ≥ 0)",
        ", x, y, z ∈ ℕ₀",
        r",\quad x,y,z \in \mathbb{Z}_{\geq 0}",
        ", x,y,z ∈ ℤ, x,y,z ⩾ 0",
        ", x > -1",
    ),
    *(" where x, y and z are nonnegative integers", " in non-negative integers", " && x >= 0 && y >= 0", ",x>=0."),
]


@pytest.mark.parametrize("conditions", NONNEGATIVE)
def test_saying_that_the_unknowns_are_nonnegative_changes_nothing(cli, conditions):
    done = cli("count", EQUATION + conditions)
    assert (done.stdout, done.stderr) == ("132\n", "")
    assert read(EQUATION + conditions) == read("210 = 5x + 10y + 20z" + conditions) == [((5, 10, 20, 210), None)]


def test_the_natural_numbers_begin_at_0_with_one_note():
    with warnings.catch_warnings(record=True) as notes:
        warnings.simplefilter("always")
        assert read(f"{EQUATION}, x, y, z ∈ ℕ\n" * 3) == [((5, 10, 20, 210), None)] * 3
    assert [str(note.message) for note in notes] == ["taking the natural numbers to include 0"]


@pytest.mark.parametrize(
    ("conditions", "least"),
    [
        (", x>0", (1, 0, 0)),
        (", x>=1, y>=1, z>=1", (1, 1, 1)),
        (", x >= 0, 2 < z, y ≥ 4", (0, 4, 3)),
        (", x,y,z ∈ ℤ⁺", (1, 1, 1)),
        (" in positive integers", (1, 1, 1)),
        (", x, y, z >= 0, y > 0", (0, 1, 0)),
    ],
)
def test_a_lower_bound_is_refused_with_the_equation_that_has_the_same_count(cli, conditions, least):
    suggested = cli.refuses("count", EQUATION + conditions).split("'")[-2]
    bounded = [t for t in plain.solutions(5, 10, 20, 210) if all(x >= c for x, c in zip(t, least, strict=True))]
    assert cli("count", suggested).stdout == f"{len(bounded)}\n"


@pytest.mark.parametrize(
    ("text", "said"),
    [
        ("x1 + x2 + x3 = 9, x_i >= 1", "'x1 + x2 + x3 = 6' has the same count"),
        ("x1 + x2 + x3 = 9, x1, ..., x3 > 0", "'x1 + x2 + x3 = 6' has"),
        ("x1 + x2 + x3 = 9, x1, ..., x2 > 0", "'x1 + x2 + x3 = 7' has"),
        (EQUATION + ", x >= -2", "= 220' has the same count"),
        (EQUATION + ", z > 10", "no solution"),
        (EQUATION + ", x, y, z ∈ ℤ", "signed"),
        (EQUATION + ", x, y, z ∈ ℤ, x >= 0", "signed"),
        (EQUATION + ", w > 0", "something else"),
        *((EQUATION + rest, "a bound") for rest in (", x <= 5", ", 0 <= x <= 5", ", x >= y", ", x >= 0.5", " >= 0")),
        *((EQUATION + rest, "a bound") for rest in (", x ∈ {0, 1}", ", x + y >= 0", ", x >= 0, y != 1", ", x ∈ ℝ")),
    ],
)
def test_other_conditions(text, said):
    assert said in refusal(text)


def test_the_users_own_names_for_the_unknowns():
    assert read_typed(["2x+3y+5z+7w=3"]).unknowns == ("x", "y", "z", "w")
    assert read_typed(["20C", "+", "6A+9B=84,", "A>=0"]).unknowns == ("A", "B", "C")
    assert read_typed(["2", "3", "5"]).unknowns == ()
    for text, names in [
        ("2u+3v=5\n4 u + v = 6", ("u", "v")),
        ("equation\n2u+3v=5", ("u", "v")),
        ("2u+3v=5\n4v+u=6", ()),
        ("2u+3v=5\n1 2 3 4", ()),
        ("1 2 3 4", ()),
    ]:
        assert read_bytes(text.encode(), "file").unknowns == names


def spellings(coefficients, n):
    k, listed = len(coefficients), " ".join(map(str, coefficients))
    indices = " ".join(map(str, range(1, k + 1)))
    return [
        " + ".join(f"{a}x_{{{i}}}" for i, a in reversed(list(enumerate(coefficients, 1)))) + f" = {n}, x_i >= 0",
        ",".join(f"a{i}" for i in range(1, k + 1)) + f",n\n{listed.replace(' ', ',')},{n}",
        f'coins,n\n"{listed}",{n}',
        json.dumps({"coefficients": coefficients, "n": n}),
        json.dumps([[*coefficients, n]]),
        f"1 {k + 1}\n-{n} {listed}\nlinearity 1 1\nnonnegative {k} {indices}",
        f"amb_space {k}\ninhom_equations 1\n{listed} -{n}",
    ]


@pytest.mark.parametrize(("k", "least"), [(24, 1), (100, 1), (1000, 1), (1000, 10**200)])
def test_up_to_1000_variables(k, least):
    coefficients = list(range(least, least + k))
    for text in spellings(coefficients, 100):
        assert read(text) == [((*coefficients, 100), None)]
    line = " ".join(map(str, [*coefficients, 100]))
    assert read(f"{line}\n{line}", variables=[k]) == [((*coefficients, 100), None)] * 2
    assert f"--variables {k}" in refusal(line)
    assert read_typed(line.split()).instance == (*coefficients, 100)


def test_1001_variables_are_refused():
    for text in [*spellings([1] * 1001, 5), "1 " * 1002]:
        assert "from 2 to 1,000 variables, not 1001" in refusal(text)


@pytest.mark.parametrize(("count", "code"), [(PARTITIONS_OF_100, 0), (PARTITIONS_OF_100 + 1, 1)])
def test_the_partitions_of_100_from_a_file(cli, count, code):
    record = json.dumps({"coins": list(range(1, 101)), "amount": 100, "ways": count})
    assert cli.json("run", "--input", "-", "--solver", "coin-table", stdin=record, code=code)["certified"] == 1
    assert crossval.count(range(1, 101), 100) == PARTITIONS_OF_100


def test_an_expected_count_of_none_is_not_taken_for_a_blank_in_silence(cli):
    done = cli("run", "--input", "-", "--solver", "floor-sum", stdin="p,q,l,n,expected\n6,9,20,84,none\n6,9,20,50,none")
    assert done.stderr.count("write 0 where there is no solution") == 1


# x + 4y + 6z = 8 has 4 solutions, with 2 to 8 coins.
@pytest.mark.parametrize(
    ("flags", "answer", "layout"),
    [
        (("--question", "fewest"), 2, '[{"coins": [1, 4, 6], "amount": 8, "%s": %d}]'),
        (("--question", "most"), 8, "p,q,l,n,%s\n1,4,6,8,%d"),
        (("--question", "solvable"), 1, "coins = [1,4,6], amount = 8, %s = %d"),
        (("--modulo", 3), 1, '{"equation": "x + 4y + 6z = 8", "%s": %d}'),
    ],
)
def test_expected_values_that_answer_the_question_are_refused_and_not_blamed(cli, flags, answer, layout):
    run = ("run", "--input", "-", "--command", f"echo {answer}", "--jobs", 1, *flags)
    said = cli.refuses(*run, stdin=layout % ("expected", answer))
    assert f"expects {answer} for (1, 4, 6, 8)" in said
    assert "must be the number of all solutions" in said
    assert cli.json(*run, stdin=layout % ("expected", 4))["standing"] == {"command": "holds", "expected": "holds"}
    assert cli.json(*run, stdin=layout % ("expected", 5), code=1)["standing"]["expected"] == "broken"


@pytest.mark.parametrize(
    "text",
    [
        "coins,amount\n[2],8",
        '[{"coins": [2], "amount": 8}]',
        '{"input": {"a": [2], "n": 8}, "expected": 1}',
        '{"instance": [2, 8]}',
        '{"first": {"coins": [2], "n": 8}}',
        "[[[2], 8]]",
    ],
)
def test_one_coin_is_refused_in_the_same_words_in_every_format(text):
    assert refusal(text).endswith("an equation has from 2 to 1,000 variables, not 1")


def test_no_coins_are_refused_in_the_same_words_in_json_as_in_a_table():
    assert refusal('{"coins": [], "n": 8}').split(": ")[-1] == refusal("coins,n\n[],8").split(": ")[-1]
