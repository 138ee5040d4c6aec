"""The instances read are the instances written, or the file is refused."""

import io
import json
import zipfile
from types import SimpleNamespace

import pytest
import xlsxwriter
from hypothesis import given, settings
from hypothesis import strategies as st

from crossval.inputs import tables
from crossval.inputs.notation import read_typed
from crossval.inputs.reader import read_bytes
from solvers.instance import InputError

pytestmark = pytest.mark.filterwarnings("ignore::crossval.inputs.decoding.InputWarning")

TABLE = "p,q,l,n\n6,9,20,84\n"


def instances(data, **options):
    return [entry.instance for entry in read_bytes(data.encode() if isinstance(data, str) else data, "file", **options)]


def formulas(*rows, edit=lambda book: book, mode="auto"):
    stream, edited = io.BytesIO(), io.BytesIO()
    with xlsxwriter.Workbook(stream, {"in_memory": True}) as book:
        book.set_calc_mode(mode)
        sheet = book.add_worksheet()
        for k, row in enumerate(rows):
            for j, cell in enumerate(row):
                sheet.write(k, j, *((cell[0], None, cell[1]) if isinstance(cell, tuple) else (cell,)))
    with zipfile.ZipFile(stream) as old, zipfile.ZipFile(edited, "w") as new:
        for name in old.namelist():
            new.writestr(name, edit(old.read(name)))
    return edited.getvalue()


def calculated(part):
    return part.replace(b' fullCalcOnLoad="1"', b"")


@pytest.mark.parametrize(
    ("data", "read"),
    [
        ("6x+9y+20z=97\n2x + 3y + 5z = 10", [(6, 9, 20, 97), (2, 3, 5, 10)]),
        ("6x+9y+20z=84", [(6, 9, 20, 84)]),
        ("x+y+z=5\n" + TABLE, [(1, 1, 1, 5), (6, 9, 20, 84)]),
        ("Table 1: packs of 6 and 9\n" + TABLE, [(6, 9, 20, 84)]),
        ("Solutions of px+qy+lz=n\n6 9 20 84", [(6, 9, 20, 84)]),
        ("My four test cases\n6 9 20 84", [(6, 9, 20, 84)]),
        ("1 000x + y + 1 117z = 5 000", [(1000, 1, 1117, 5000)]),
        ("1\u202f117x + y + z = 5", [(1117, 1, 1, 5)]),
        ("i,p,q,l,n,max time (s),author\n1,6,9,20,84,3,me", [(6, 9, 20, 84)]),
        ("label,p,q,l,n\na,1,1,1,1\nb,1,1,1,1\nsummer,2,2,2,2", [(1, 1, 1, 1), (1, 1, 1, 1), (2, 2, 2, 2)]),
        (formulas("pqln", [6, 9, 20, ("=A2*14", 84)], edit=calculated), [(6, 9, 20, 84)]),
        (formulas([*"pqln", "notes"], [6, 9, 20, 84, "=A2"]), [(6, 9, 20, 84)]),
    ],
    ids=lambda value: value[:24] if isinstance(value, str) else "",
)
def test_read(data, read):
    assert instances(data) == read


@pytest.mark.parametrize(
    ("data", "said"),
    [
        ("1 117x + 131y + 191z = 67529", "line 1.*row number"),
        ("1 117,131,191,67529", "line 1.*row number"),
        ("6x + 9y + 20z = 900 397", "line 1.*a count"),
        ("6, 9 200, 84", "line 1.*thousands"),
        ("6,9,1,000", "line 1.*thousands"),
        ("#1 6x+9y+20z=84\n1 2 3 4", "line 1.*numbered instance"),
        *(
            (f"{line}\n{rest}", "line 1")
            for line in (
                "Example 1: 6x+9y+20z=84",
                "6x+9y+20z",
                "6 9 2O 84",
                "x <= 5",
                "6x+9y+2Oz=84",
            )
            for rest in (TABLE, "1 2 3 4")
        ),
        ("target,first,second,third\n84,6,9,20", "'target', 'first', 'second', 'third'"),
        ("x y z n\n6 9 20 84", "'x', 'y', 'z', 'n'"),
        ("p,q,l,n,max_x,max_y,max_z\n6,9,20,84,1,1,1", "'max_x', 'max_y', 'max_z'"),
        *(
            (f"p,q,l,n,{name}\n6,9,20,84,1", repr(name))
            for name in ("d", "s", "xMax", "upper bound", "ub", "x <=", "modulus", "coin 5 value", "relation", "rhs")
        ),
        ("# p,q,l,n,max_x\n6,9,20,84,1", "'max_x'"),
        ("p,q,,l,n\n6,9,15,20,84", "column 3 holds '15'"),
        ("equation,n\n6x+9y+20z=84,85", "column n gives 85"),
        ('{"p": 6, "q": 9, "l": 20, "n": 84, "bounds": [1, 1, 1]}', "'bounds'"),
        ('{"p": 6, "q": 9, "l": 20, "n": 84, "options": {"max_x": 1}}', "'max_x'"),
        ('{"max_x": 3, "instances": [[6, 9, 20, 84]]}', "'max_x'"),
        ('{"first": [1, 2, 3, 4], "instances": [[6, 9, 20, 84]]}', "'first'"),
        ('{"instances": [[6, 9, 20, 84]], "more": [[1, 2, 3, 4]]}', "both hold lists"),
        (formulas("pqln", [6, 9, 20, "=A2*14"]), "row 2.*=A2.14.*never calculated"),
        (formulas("pqln", [6, 9, 20, "=A2*14"], mode="manual"), "never calculated"),
        (formulas([6, 9, 20, "=A1*14"], [1, 2, 3, 4]), "row 1.*never calculated"),
        (formulas([*"pqln", "expected"], [6, 9, 20, 43, "=1-1"]), "never calculated"),
        (formulas([*"pqln", *[""] * 300, "max_x"], [6, 9, 20, 84]), "'max_x'"),
    ],
    ids=lambda value: value[:24] if isinstance(value, str) else "",
)
def test_refused(data, said):
    with pytest.raises(InputError, match=said):
        instances(data)


@pytest.mark.parametrize(
    ("encoding", "word"), [("cp1255", "שלום"), ("cp1255", "אבג"), ("cp1251", "мир"), ("cp1253", "αβγ")]
)
def test_a_guessed_code_page_never_swallows_a_separator(encoding, word, monkeypatch):
    data = ("label|p|q|l|n\n" + f"{word} {word[:3]}|6|9|20|84\n" * 9).encode(encoding)
    assert instances(data) == [(6, 9, 20, 84)] * 9
    monkeypatch.setattr(
        "charset_normalizer.from_bytes", lambda _: [SimpleNamespace(encoding=e) for e in ("big5", "gbk")]
    )
    assert instances(data) == [(6, 9, 20, 84)] * 9


def test_a_workbooks_number_is_what_the_spreadsheet_shows():
    def book(value):
        return formulas("pqln", [6, 9, 20, ("=1.1*100", value)], edit=calculated)

    assert instances(book(1.1 * 100)) == [(6, 9, 20, 110)]
    with pytest.raises(InputError, match="must be an integer"):
        instances(book(110.000000001))


def test_a_strict_workbook_is_refused_by_name():
    def strict(part):
        return part.replace(b"schemas.openxmlformats.org/officeDocument/2006", b"purl.oclc.org/ooxml/officeDocument")

    with pytest.raises(InputError, match="Strict Open XML"):
        instances(formulas("pqln", [6, 9, 20, 84], edit=strict))


TYPED = {
    **dict.fromkeys(
        ["6a+9b+20c=84", "6x_1 + 9x_2 + 20x_3 = 84", r"$6\cdot x+9y+20z=84$", "6⋅x + y*9 + 20 z == 84"], (6, 9, 20, 84)
    ),
    r"\(20x_{3} + 6x₁ + 9 \times x[2] = 84\)": (6, 9, 20, 84),
    "6x + 9y + 20z = 84, x, y, z >= 0": (6, 9, 20, 84),
    "x1+x2+x3=100": (1, 1, 1, 100),
    **dict.fromkeys(
        ["6 9 20 10^6", "6 9 20 10**6", "6 9 20 1e6", "6x+9y+20z=10^{6}", "1e6=6x+9y+20z"], (6, 9, 20, 10**6)
    ),
    "(2^31-1)x + 10^3y + 2e2z = 3*10^18+7": (2**31 - 1, 1000, 200, 3 * 10**18 + 7),
    "1 1 1 10^1000-1": (1, 1, 1, 10**1000 - 1),
}


@pytest.mark.parametrize("text", TYPED)
def test_equations_and_numbers_as_people_type_them(text):
    assert [read_typed(text.split()).instance] == instances(text) == [TYPED[text]]


@pytest.mark.parametrize(
    ("n", "said"),
    [
        ("1.2E+17", "lost digits"),
        *(
            (power, "more than 1000 digits")
            for power in ("10^1000", "9^999999999999", "1e99999999999", "2^3000*2^3000")
        ),
        *((text, "must be an integer") for text in ("2^3^4", "10^-1", "2024-01-05", "1e-3", "10²")),
    ],
)
def test_numbers_that_stay_refused(n, said):
    for read in (lambda: read_typed(["6", "9", "20", n]).instance, lambda: instances(f"p,q,l,n\n6,9,20,{n}")):
        with pytest.raises(InputError, match=said):
            read()


def test_a_fraction_with_an_exponent_is_exact_only_where_a_person_typed_it():
    assert read_typed(["1", "1", "1", "2.5e6"]).instance.n == 2_500_000
    with pytest.raises(InputError, match="lost digits"):
        instances("1 1 1 2.5e6")


def test_an_instance_in_a_comment_is_mentioned():
    with pytest.warns(UserWarning, match="1 instance.s. in comments, first in line 3"):
        assert instances(TABLE + "#1,2,3,4\n# 1 remark") == [(6, 9, 20, 84)]


rows = st.lists(st.tuples(*[st.integers(1, 2000) | st.integers(1, 10**20)] * 4), min_size=1, max_size=4)
SUPPORTED = ["{}x+{}y+{}z={}", "{}x + {}y + {}z = {}", "{3} = {2}*z + {0}*x + {1}*y", "{} {} {} {}", "({}, {}, {}, {})"]
OTHERS = ["{}x+{}y+{}z-{}", "p={} q={} l={} n={}", "coins {}, {}, {}; pay {}", "{}/{}/{}/{}", "{}·x+{}·y+{}·z≡{}"]
PREFIXES = ["{} ", "{}. ", "{}) ", "({}) ", "#{} ", "{}: ", "Example {}: ", "{}\t", "{},"]


@settings(max_examples=500)
@given(rows, st.data(), st.sampled_from(["", "Examples\n", "# notes\n\n"]), st.sampled_from(["", "\n" + TABLE]))
def test_the_instances_read_are_those_written_or_the_file_is_refused(written, data, above, below):
    forms = [data.draw(st.sampled_from(SUPPORTED) | st.sampled_from(SUPPORTED + OTHERS)) for _ in written]
    prefix = data.draw(st.just("") | st.sampled_from(PREFIXES))
    lines = [prefix.format(k) + form.format(*row) for k, (form, row) in enumerate(zip(forms, written, strict=True), 1)]
    try:
        read = instances(above + "\n".join(lines) + below)
    except InputError:
        assert prefix or not set(forms) <= set(SUPPORTED)
    else:
        assert read == written + [(6, 9, 20, 84)] * bool(below)


@given(rows, st.permutations("pqln"), st.sampled_from(["notes", "max_y", "s", "lower"]), st.booleans())
def test_columns_are_bound_by_name_and_one_that_matters_is_refused(written, order, extra, as_json):
    records = [{**{name: row["pqln".index(name)] for name in order}, extra: 1} for row in written]
    table = "\n".join(",".join(map(str, cells)) for cells in [records[0], *(r.values() for r in records)])
    if extra == "notes":
        assert instances(json.dumps(records) if as_json else table) == written
    else:
        with pytest.raises(InputError, match=repr(extra)):
            instances(json.dumps(records) if as_json else table)


@given(st.lists(st.lists(st.sampled_from(["0", "1", "84", "007", "", "x"]), min_size=4, max_size=5)), st.booleans())
def test_the_fast_path_for_plain_digits_equals_the_general_one(cells, headed):
    def outcome():
        try:
            return list(tables.read_rows(enumerate([list("nlpq")] * headed + [list("1234"), *cells]), "file"))
        except InputError as error:
            return str(error)

    with pytest.MonkeyPatch.context() as patch:
        fast = outcome()
        patch.setattr(tables._Table, "plain_entry", lambda *_: None)
        assert fast == outcome()
