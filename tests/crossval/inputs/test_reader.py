import io
import json
import random
import warnings

import openpyxl
import pytest
from hypothesis import given
from hypothesis import strategies as st

from crossval.inputs.numbers import integer
from crossval.inputs.reader import read_bytes
from crossval.limits import MAX_INPUT_BYTES
from solvers.instance import InputError
from tests.samples import NAMED_COLUMNS, NORMALIZ

pytestmark = pytest.mark.filterwarnings("ignore::crossval.inputs.decoding.InputWarning")

BOTH = [(6, 9, 20, 84), (1, 2, 3, 14)]
CLEAN = "p,q,l,n\n6,9,20,84\n1,2,3,14\n"
LABELLED = "label,p,q,l,n,expected\ncafé,6,9,20,84,7\n"


def read(data, **options):
    return list(read_bytes(data.encode() if isinstance(data, str) else data, "file", **options))


def workbook(*sheets):
    book, stream = openpyxl.Workbook(), io.BytesIO()
    for rows in sheets:
        sheet = book.create_sheet()
        for row in rows:
            sheet.append(row)
    book.save(stream)
    return stream.getvalue()


SAME = [
    CLEAN,
    *(CLEAN.replace(",", delimiter) for delimiter in (";", "\t", "|", ", ", " ", "   ")),
    *(CLEAN.replace("\n", ending) for ending in ("\r\n", "\r", "\n\n", "\n,,,\n", ",\n")),
    *(CLEAN.encode(name) for name in ("utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32")),
    *(CLEAN.replace("p,q,l,n", head) for head in ("P,Q,ℓ,N", "a,b,c,n", "p,q,r,n", '"p","q","l","n"', "# p,q,l,n")),
    *(title + CLEAN for title in ("My equations\n\n", "Run of 2024-01-05, 3 pm,,,\n", "sep=,\n", '# a "quote\n')),
    "p,q,l,n\n6E+00,9,2.0E+01,8.40e1\n1,2,3,14",
    "label,p,q,l,n\na,6,9,20,84\nb,1,2,3,14\nTotal,7,11,23,98",
    f"```csv\n{CLEAN}```\n",
    "n,l,q,p\n84,20,9,6\n14,3,2,1",
    "p;q;l;n\n6,0;9;20;84,00\n1;2;3;14",
    "p,q,l,n\n6,9,20,84.0\n# a comment, with, four, cells\np,q,l,n\n+1,002,'3,１４",
    ',p,q,l,n,notes\n0,6,9,20,84,"two\nlines"\n1,1,2,3,14,',
    "6 9 20 84\n1,2,3,14 # the second",
    "Examples\n(6, 9, 20, 84)\n// next\n(1, 2, 3, 14)",
    "6x + 9y + 20z = 84\n14 = 3*z + x + 2·y",
    "equation,label\n6x+9y+20z=84,a\nx+2y+3z=14,b",
    "| p | q | l | n |\n|---|---|---|---|\n| 6 | 9 | 20 | 84 |\n| 1 | 2 | 3 | 14 |",
    "[[6, 9, 20, 84], [1, 2, 3, 14.0],]",
    "[6, 9, 20, 84]\n[1, 2, 3, 14]\n",
    '{"P": 6, "q": "9", "l": 20, "n": 84}\n\n// next\n{"a": 1, "b": 2, "c": 3, "n": 14}',
    '{"title": "t", "instances": [{"instance": [6, 9, 20, 84]}, "x + 2y + 3z = 14"]}',
    workbook([["Title"], [], [None, "N", "p", "q", "l"], [None, 84.0, 6, "9", 20], [], [None, 14, 1, 2, 3]]),
    workbook([BOTH[0]], [["Notes"]], [["p", "q", "l", "n"], BOTH[1]]),
]


@pytest.mark.parametrize("data", SAME, ids=range(len(SAME)))
def test_every_ordinary_spelling_gives_the_same_instances(data):
    assert [entry.instance for entry in read(data)] == BOTH


@pytest.mark.parametrize("encoding", ["utf-8", "cp1252", "utf-16"])
def test_labels_and_expected_counts(encoding):
    assert read(LABELLED.encode(encoding)) == [((6, 9, 20, 84), "café", 7, ())]


def test_a_stray_byte_spoils_no_other_letter():
    assert read("label,p,q,l,n\nçàéü,1,2,3,4\n".encode() + b"\xff,1,2,3,5")[0].label == "çàéü"


def test_a_label_that_looks_like_a_comment_keeps_its_row():
    assert [entry.label for entry in read("label,p,q,l,n\n#1,6,9,20,84\n# remark\n50%,1,2,3,14")] == ["#1", "50%"]


def test_a_guessed_code_page_is_mentioned_and_can_be_named():
    data = LABELLED.replace("café", "пример").encode("koi8-r")
    with pytest.warns(UserWarning, match="--encoding"):
        assert read(data)[0].instance == BOTH[0]
    assert read(data, encoding="koi8-r")[0].label == "пример"


@pytest.mark.parametrize(("data", "said"), [("Title\n" + CLEAN, "title"), ("p,q,l,n,year\n1,2,3,4,1999", "year")])
def test_what_is_ignored_is_mentioned(data, said):
    with pytest.warns(UserWarning, match=said):
        read(data)


@pytest.mark.parametrize(
    ("data", "said"),
    [
        (CLEAN + "6,9,20,1.2E+17", r"file, line 4: n is '1.2E\+17', which may have lost digits"),
        (CLEAN + "6,9,20,120000000000000000.0", "line 4.*lost digits"),
        (CLEAN + "6,9,20,6.75E+04", "line 4.*lost digits"),
        (CLEAN + "6,9,20,8.45E+01", "line 4: n must be an integer"),
        (CLEAN + "####,9,20,84", "line 4: p must be an integer"),
        ("#DIV/0!,9,20,84\n1,2,3,4", "line 1: p must be an integer"),
        (CLEAN + "6,9,20,1.000", "line 4.*decimal or mean 1000"),
        (CLEAN + "6,9,20,1,000", "line 4: 5 values under a header of 4"),
        (CLEAN + "6,9,20,84.5", "line 4: n must be an integer"),
        (CLEAN + "6,9,20,10²", "line 4: n must be an integer"),
        (CLEAN + "6,9,20", "line 4: n is empty"),
        (CLEAN + "0,9,20,84", "line 4: p must be at least 1"),
        (CLEAN + "#N/A,9,20,84", "line 4: p must be an integer"),
        (CLEAN + "total,,,98", "line 4"),
        (CLEAN + '"6,9,20,84\n1,2,3,4', "line 4: broken quoting"),
        (CLEAN + "1,1,1," + "9" * 5000, "line 4: n has more than 1000 digits"),
        ("6 9 2O 84\n1 2 3 14", "line 1: l must be an integer"),
        ("6 9 20\n1 2 3 14", "line 1: found 3"),
        ("6x + 9y + 20 = 84\n1 2 3 14", "line 1: an equation is written"),
        ("6x - 9y + 20z = 84", "q must be at least 1, not -9"),
        ("6 9 20 84 7", "line 1: found 5"),
        ("p,q,l\n1,2,3", "line 1: the header has no column n"),
        ("p,q,l,r,n\n1,2,3,4,5", "both mean l"),
        ("p,q,l,n,equation\n1,2,3,4,x+y+z=4", "but the columns give"),
        ("[\n[6, 9, 20, 84],\n[6, 9, 20, 1.2e17]]", "line 3.*lost digits"),
        ('{"instances": [\n[6, 9, 20, 84],\n[6, 9, true, 84]]}', "line 3.*l must be an integer"),
        ('{"p": 1, "p": 2, "q": 1, "l": 1, "n": 1}', "both mean p"),
        ("[[6, 9, 20, 84],\n[1, 2", "line 2: not valid JSON"),
        ("[[6, 9, 20, 84]]\n]\n[1, 2, 3, 4]", "line 2: not valid JSON"),
        ("[" * 100_000, "nested too deeply"),
        (workbook([["p", "q", "l", "n"], [6, 9, 20, 123456789012345678]]), "sheet 'Sheet1', row 2.*lost digits"),
        (workbook([["p", "q", "l", "n", "expected"], [6, 9, 20, 84, "=3+4"]]), "row 2.*=3"),
        (b"PK\x03\x04junk", "not a readable xlsx"),
        (b"\x89PNG\r\n\x1a\n\x00\x00\x00\rIHDR" + bytes(range(256)), "not a text file"),
        ("", "holds no instances"),
        ("p,q,l,n\n", "holds no instances"),
        (b"1" * (MAX_INPUT_BYTES + 1), "larger than 20 MB"),
    ],
    ids=lambda value: str(value)[-24:] if isinstance(value, str) else "bytes",
)
def test_what_cannot_be_read_for_certain_is_refused_with_its_place(data, said):
    with pytest.raises(InputError, match=said):
        read(data)


@given(st.integers(0, 10**40), st.sampled_from(["{}", " {} ", "{:_}", "+{}", "'{}", '="{}"']))
def test_integers_keep_their_value(value, form):
    assert integer("n", form.format(value)) == value


rows = st.lists(st.tuples(*[st.integers(1, 10**30)] * 4), min_size=1, max_size=5)


@given(rows, st.sampled_from([",", ";", "\t", " "]), st.booleans(), st.sampled_from(["utf-8", "utf-16", "utf-8-sig"]))
def test_written_rows_come_back(rows, delimiter, headed, encoding):
    lines = [delimiter.join(map(str, row)) for row in (["pqln"] if headed else []) + rows]
    for text in ("\n".join(lines), json.dumps(rows)):
        assert [entry.instance for entry in read(text.encode(encoding))] == rows


def only_results_or_clean_errors(data):
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            entries = read(data)
    except InputError as error:
        assert str(error).startswith("file")
    else:
        assert entries
        assert all(min(entry.instance.coefficients) >= 1 and entry.instance.n >= 0 for entry in entries)


# These draw from `random`, since Hypothesis takes twenty times as long to make an input as the reader to read it.


def test_fuzzed_bytes():
    chance = random.Random(0)
    for _ in range(1000):
        size = chance.randrange(40)
        only_results_or_clean_errors(chance.randbytes(size))
        only_results_or_clean_errors("".join(chance.choices('pqlnxyz019 ,;.\t\n"#%/*=+-<>[]{}:eE\\²\ufeff', k=size)))


def test_fuzzed_edits_of_good_files():
    chance = random.Random(0)
    files = [good.encode() if isinstance(good, str) else good for good in [*SAME, *NAMED_COLUMNS, *NORMALIZ]]
    for _ in range(4000):
        data = chance.choice(files)
        start = chance.randrange(len(data))
        patch = chance.choice([chance.randbytes(chance.randrange(3)), bytes([chance.choice(b'",;[]{}#\n=.: 0a')])])
        only_results_or_clean_errors(data[:start] + patch + data[start + chance.randrange(4) :])


def random_json(chance, depth):
    keys = [*"pqln0", "instance", "instances", "label", "columns", "data", "schema", "fields", "coins", "input", "ways"]
    kind = chance.choice(["plain", "list", "object"]) if depth else "plain"
    if kind == "list":
        return [random_json(chance, depth - 1) for _ in range(chance.randrange(5))]
    if kind == "object":
        return {key: random_json(chance, depth - 1) for key in chance.sample(keys, chance.randrange(5))}
    return chance.choice([None, True, -2, 0, 1, 9, 0.5, 1e300, float("nan"), "", "7", "x+y+z=3", "p", "n"])


def test_fuzzed_json():
    chance = random.Random(0)
    for _ in range(3000):
        only_results_or_clean_errors(json.dumps(random_json(chance, 3)))


@pytest.mark.parametrize(
    ("text", "name"),
    [
        ('{"coins": [6, ?, 20], "amount": 84}', "entry 2 of 'coins'"),
        ('[{"input": {"Denominations": [6, 9, 20, ?], "n": 84}}]', "entry 4 of 'Denominations'"),
        ('{"instance": [6, 9, ?, 84]}', "entry 3 of 'instance'"),
        ("[[[?, 9, 20], 84]]", "entry 1 of 'coefficients'"),
        ('{"coins": "6 ? 20", "n": 84}', "entry 2 of 'coins'"),
        ("coins,target\n6 ? 20,84", "entry 2 of 'coins'"),
        ("coins = [6,9,?], amount = 84", "entry 3 of 'coins'"),
        ("a,b,c,n\n6,?,20,84", "b"),
        ("n,coin2,coin1,coin3\n84,?,6,20", "coin2"),
    ],
)
def test_a_bad_coefficient_is_called_what_the_file_calls_it(text, name):
    (entry,) = read_bytes(text.replace("?", "7").encode(), "file")
    assert 7 in entry.instance.coefficients
    for bad, said in (("0", "must be at least 1"), ("2.5", "must be an integer")):
        with pytest.raises(InputError, match=f": {name} {said}"):
            read_bytes(text.replace("?", bad).encode(), "file")
