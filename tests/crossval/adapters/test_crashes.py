"""What is said of a program that dies: its exception and where, and whether its table was merely too large."""

import subprocess
import sys

import pytest

from crossval.adapters.exits import Crash, describe_exit, is_out_of_memory
from solvers.instance import Instance

pytestmark = pytest.mark.usefixtures("no_hints")

VAST = 2_300_000_000_000_000_000

# Each counts the solutions of x + y = n with a table of n - 2 entries, so that n = 1 gives it a negative size.
TABLES = {
    "table.cpp": """#include <iostream>
#include <vector>
int main() { long long n; std::cin >> n; std::vector<long long> t(n - 2); std::cout << t.size() + 3; }""",
    "table.js": """const n = Number(require("fs").readFileSync(0, "utf8"));
console.log(new Array(n - 2).length + 3);""",
    "Table.java": """class Table { public static void main(String[] words) {
    int n = new java.util.Scanner(System.in).nextInt();
    System.out.println(new long[n < 3 ? n - 2 : n + 1].length); } }""",
}


@pytest.mark.parametrize(
    ("file", "vast", "exception"),
    [
        ("table.cpp", VAST, "'std::length_error': cannot create std::vector"),
        ("table.js", VAST, "RangeError: Invalid array length (table.js, line 2)"),
        ("Table.java", 2**31 - 1, "java.lang.NegativeArraySizeException: -1 (Table.java, line 3)"),
    ],
)
def test_an_invalid_size_is_a_lack_of_memory_only_where_the_instance_is_vast(cli, program, file, vast, exception):
    cli.write(file, TABLES[file])
    if file.endswith(".cpp"):
        subprocess.run([program("g++"), file], cwd=cli.folder, check=True)
        command = "./a.out"
    elif file.endswith(".java"):
        subprocess.run([program("javac"), file], cwd=cli.folder, check=True)
        command = f"{program('java')} -cp . Table"
    else:
        command = f"{program('node')} {file}"

    def result(n, code):
        flags = ("--command", command, "--stdin", "{n}", "--timeout", 60)
        return cli.json("compare", 1, 1, n, *flags, code=code)["results"]["command"]

    assert result(9, code=0)["verdict"] == "agree"
    assert result(vast, code=3)["verdict"] == "out-of-memory"
    small = result(1, code=1)
    assert (small["verdict"], exception in small["message"]) == ("error", True)


GO_FRAMES = """

goroutine 1 [running]:
runtime.throw({0x474e7b?, 0x43f251?})
\t/usr/lib/go-1.19/src/runtime/panic.go:1047 +0x5d
main.ways(0x5)
\t/home/a/ways.go:3 +0xa9
main.main()
\t/home/a/ways.go:9 +0x5c
"""
JAVA_LIBRARY = """Exception in thread "main" java.lang.IndexOutOfBoundsException: Index 3 out of bounds for length 0
\tat java.base/java.util.ArrayList.get(ArrayList.java:427)
\tat Main.ways(Main.java:7)
\tat Main.main(Main.java:2)
"""
JAVA_CHAIN = """Exception in thread "main" java.lang.RuntimeException: wrapped
\tat Main.main(Main.java:2)
Caused by: java.lang.ArithmeticException: / by zero
\tat Main.ways(Main.java:7)
\t... 1 more
"""
NODE = """/home/a/ways.js:4
  return table[n].length;
                  ^

TypeError: Cannot read properties of undefined (reading 'length')
    at ways (/home/a/ways.js:4:19)
    at Module._compile (node:internal/modules/cjs/loader:1521:14)

Node.js v20.20.2
"""
NODE_ASSERTION = """node:assert:90
  throw new AssertionError(obj);
  ^

AssertionError [ERR_ASSERTION]: Expected values to be strictly equal:

1 !== 2

    at ways (/home/a/ways.js:11:36)

Node.js v20.20.2
"""
NODE_STRING = (
    "/home/a/ways.js:1\nthrow 'oops'\n^\noops\n(Use `node --trace-uncaught ...` to show)\n\nNode.js v20.20.2\n"
)
RUST = (
    "\nthread 'main' (7) panicked at src/ways.rs:5:9:\nattempt to add with overflow\nnote: run with `RUST_BACKTRACE=1`"
)
RUST_THREAD = """
thread '<unnamed>' (16088) panicked at th.rs:3:95:
index out of bounds: the len is 0 but the index is 2
note: run with `RUST_BACKTRACE=1` environment variable to display a backtrace
"""
RUST_JOIN = """
thread 'main' (16086) panicked at th.rs:4:26:
called `Result::unwrap()` on an `Err` value: Any { .. }
"""
JAVA_TWO_THREADS = JAVA_CHAIN.replace('"main"', '"solver"') + JAVA_LIBRARY
JAVA_TRACE = "java.lang.IllegalStateException: no table\n\tat Main.ways(Main.java:7)\n"
JAVA_FULL_HEAP = '\nException: java.lang.OutOfMemoryError thrown from the UncaughtExceptionHandler in thread "a"\n'
PYTHON_THREAD = """Exception in thread Thread-1 (ways):
Traceback (most recent call last):
  File "ways.py", line 3, in ways
KeyError: 5

During handling of the above exception, another exception occurred:

Traceback (most recent call last):
  File "ways.py", line 5, in ways
ZeroDivisionError: division by zero
Traceback (most recent call last):
  File "ways.py", line 9, in <module>
IndexError: list index out of range
"""
RUBY = "ways.rb:3:in `ways': divided by 0 (ZeroDivisionError)\n\tfrom ways.rb:6:in `<main>'\n"


@pytest.mark.parametrize(
    ("printed", "said"),
    [
        (JAVA_LIBRARY, "IndexOutOfBoundsException: Index 3 out of bounds for length 0 (Main.java, line 7)"),
        (JAVA_CHAIN, "java.lang.ArithmeticException: / by zero (Main.java, line 7)"),
        (NODE, "TypeError: Cannot read properties of undefined (reading 'length') (ways.js, line 4)"),
        (NODE_ASSERTION, "AssertionError [ERR_ASSERTION]: Expected values to be strictly equal: (ways.js, line 11)"),
        (NODE_STRING, "oops (ways.js, line 1)"),
        ("panic: runtime error: integer divide by zero" + GO_FRAMES, "integer divide by zero (ways.go, line 3)"),
        (RUST, "panicked: attempt to add with overflow (ways.rs, line 5)"),
        (RUST_THREAD + RUST_JOIN, "panicked: index out of bounds: the len is 0 but the index is 2 (th.rs, line 3)"),
        (JAVA_TWO_THREADS, "java.lang.ArithmeticException: / by zero (Main.java, line 7)"),
        (JAVA_TRACE, "java.lang.IllegalStateException: no table (Main.java, line 7)"),
        (PYTHON_THREAD, "ZeroDivisionError: division by zero (ways.py, line 5)"),
        ("no table\nAborted (core dumped)\n", "status 1: no table"),
        ("no table\nbash: line 1: 4971 Aborted   ./ways\n", "status 1: no table"),
        (RUBY, "divided by 0 (ZeroDivisionError) (ways.rb, line 3)"),
        ("reading\nno such file\n", "status 1: no such file"),
    ],
)
def test_an_uncaught_exception_is_named_with_its_innermost_frame(printed, said):
    assert describe_exit(1, f"a line of its log\n{printed}".encode()).endswith(said)
    assert not is_out_of_memory(printed, Instance(2, 3, VAST))


@pytest.mark.parametrize("ending", ["ways()", "import threading; threading.Thread(target=ways).start()"])
def test_a_python_program_is_blamed_at_its_own_line_whatever_its_status(cli, ending):
    cli.write("ways.py", f"import json\ndef ways():\n    json.loads('x')\n{ending}")
    found = cli.json("compare", 2, 3, 7, "--command", f"{sys.executable} ways.py", code=1)["results"]["command"]
    assert found["message"].endswith("JSONDecodeError: Expecting value: line 1 column 1 (char 0) (ways.py, line 3)")


@pytest.mark.parametrize(
    ("errors", "verdict"),
    [
        (RUST_THREAD, "error"),
        (JAVA_TRACE, "error"),
        (JAVA_LIBRARY, "error"),
        (JAVA_FULL_HEAP, "out-of-memory"),
        ("failed: std::bad_alloc\n", "out-of-memory"),
    ],
)
@pytest.mark.parametrize("none", ["", "0"])
def test_finding_nothing_after_an_exception_is_no_answer_even_from_a_lister(cli, errors, verdict, none):
    cli.write("list.sh", f"if [ $1 = 43 ]; then cat errors >&2; echo {none}; else echo 2 1 0; fi")

    def result(printed, code):
        cli.write("errors", printed)
        return cli.json("compare", 6, 9, 20, 43, "--command", "sh list.sh {n}", code=code)["results"]["command"]

    assert result(errors, 1 if verdict == "error" else 3)["verdict"] == verdict
    assert result("searching, 0 errors so far\n", code=0)["verdict"] == "agree"


def test_a_true_answer_stands_after_a_panic_that_was_caught(cli):
    cli.write("errors", RUST_THREAD)
    assert cli.json("compare", 6, 9, 20, 50, "--command", "sh -c 'cat errors >&2; echo 2'")["exit_code"] == 0


IN_A_THREAD = """class Deep { static Object kept; public static void main(String[] words) { new Thread(null, () -> {
    if (words[0].equals("crash")) new java.util.ArrayList<Integer>().get(0);
    if (words[0].equals("fill")) System.out.println(new long[1 << 30].length);
    if (words[0].equals("hoard")) while (true) kept = new Object[] {kept, new long[99]};
    if (words[0].equals("trace")) new IllegalStateException("no table").printStackTrace();
    if (words[0].equals("count")) System.out.println(0);
}, "solver", 1 << 26).start(); } }"""


def test_a_java_thread_that_dies_is_not_taken_to_say_that_there_is_no_solution(cli, program):
    cli.write("Deep.java", IN_A_THREAD)
    subprocess.run([program("javac"), "Deep.java"], cwd=cli.folder, check=True)

    def result(action, code):
        flags = ("--command", f"{program('java')} -Xmx16m -cp . Deep {action}", "--timeout", 60)
        return cli.json("compare", 4, 6, 8, 11, *flags, code=code)["results"]["command"]

    crashed = result("crash", code=1)
    assert crashed["verdict"] == "error"
    assert crashed["message"].endswith("Index 0 out of bounds for length 0 (Deep.java, line 2)")
    assert result("fill", code=3)["verdict"] == result("hoard", code=3)["verdict"] == "out-of-memory"
    assert result("trace", code=1)["message"].endswith("no table (Deep.java, line 5)")
    assert result("count", code=0)["verdict"] == "agree"


@pytest.mark.parametrize(
    ("message", "at_any_size"),
    [
        ("panic: runtime error: makeslice: len out of range", False),
        ("terminate called after throwing an instance of 'std::bad_array_new_length'", False),
        ("RangeError: Invalid typed array length: -1", False),
        ("capacity overflow", False),
        ("array size too big (ArgumentError)", False),
        ("memory allocation of 800000000000 bytes failed", True),
        ("RangeError: Array buffer allocation failed", True),
        ("failed to allocate memory (NoMemoryError)", True),
        ("Out of memory!", True),
    ],
)
def test_the_words_of_other_languages_for_a_table_that_is_too_large(message, at_any_size):
    assert is_out_of_memory(message, Instance(2, 3, VAST)) and is_out_of_memory(message, Instance(VAST, VAST, 1))
    assert is_out_of_memory(message, Instance(2, 3, 10**6)) == at_any_size


def test_a_deep_recursion_in_go_is_told_from_an_overflow_of_a_number():
    printed = ("fatal error: stack overflow" + GO_FRAMES, "==7==ERROR: AddressSanitizer: stack-overflow on", RUST)
    causes = [Crash("died", 2, errors, Instance(2, 3, 5)).answer.cause for errors in printed]
    assert causes == ["out-of-stack", "out-of-stack", ""]


THREADED_PLUGINS = """
import sys, threading

def counted(p, q, l, n, work):
    found = [0]
    worker = threading.Thread(target=work, args=[found])
    worker.start()
    worker.join()
    return found[0]

def dies(p, q, l, n): return counted(p, q, l, n, lambda found: found[n])
def leaves(p, q, l, n): return counted(p, q, l, n, lambda found: sys.exit())
"""


def test_a_plug_in_whose_thread_dies_has_not_counted_0(cli):
    cli.write("threads.py", THREADED_PLUGINS)
    plugins = ["--plugin", "threads.py:dies", "--plugin", "threads.py:leaves"]
    results = cli.json("compare", 6, 9, 20, 43, *plugins, code=1)["results"]
    assert results["leaves"]["verdict"] == "agree"
    assert results["dies"]["verdict"] == "error"
    assert results["dies"]["message"] == "IndexError: list index out of range (threads.py, line 11)"


def test_a_sanitizers_report_is_named_and_not_its_last_word():
    report = (
        b"==1467==ERROR: AddressSanitizer: stack-buffer-underflow on address 0x7ffd at pc 0x55 bp 0x7f sp 0x7f\n"
        b"WRITE of size 8 at 0x7ffd thread T0\n    #0 0x55 in main /home/a/under.c:5\n==1467==ABORTING\n"
    )
    assert describe_exit(1, report).endswith("AddressSanitizer: stack-buffer-underflow (under.c, line 5)")


def test_an_allocation_that_a_sanitizer_refuses_lacks_memory_unless_its_size_is_negative(cli, program):
    source = """int main() { long n; scanf("%ld", &n); long *t = malloc((n - 2) * n * n * 8); t[0] = n + 1;
        printf("%ld\\n", t[0]); free(t); }"""
    cli.write("t.c", "#include <stdio.h>\n#include <stdlib.h>\n" + source)
    subprocess.run([program("cc"), "-fsanitize=address", "t.c"], cwd=cli.folder, check=True)
    for n, code, verdict in ((9, 0, "agree"), (10**5, 3, "out-of-memory"), (1, 1, "error")):
        found = cli.json("compare", 1, 1, n, "--command", "./a.out", "--stdin", "{n}", code=code)["results"]["command"]
        assert found["verdict"] == verdict
    assert "AddressSanitizer: requested allocation size 0xfffffffffffffff8" in found["message"]
    assert "asan_" not in found["message"]


def test_a_right_recursion_in_pari_is_out_of_stack_and_a_wrong_one_is_not(cli, program):
    def result(n, base, code):
        script = cli.write("f.gp", f"f(n)=if(n==0,{base},1+f(n-1));\n")
        flags = ("--command", f"{program('gp')} -q -f {script}", "--stdin", "print(f({n}))")
        return cli.json("compare", 1, 1, n, *flags, code=code)["results"]["command"]

    assert result(9, "1", code=0)["verdict"] == "agree"
    assert result(10**5, "1", code=1)["cause"] == "out-of-stack"
    wrong = result(9, "1/0", code=1)
    assert ("cause" in wrong, "impossible inverse" in wrong["message"]) == (False, True)


@pytest.mark.parametrize(
    ("errors", "is_out_of_stack"),
    [
        ("Error, recursion depth trap (5000) in\n  f( n - 1 ) at d.g:1 called from", True),
        ("MiniZinc error: Memory violation detected.\nThis is most likely due to a stack overflow.", True),
        ("line 1: f: maximum function nesting level exceeded (50)", True),
        ("Error, Rational operations: <divisor> must not be zero", False),
        ('Deep recursion on subroutine "main::f" at f.pl line 1.\nIllegal division by zero', False),  # only a warning
    ],
)
def test_the_words_of_other_runtimes_for_a_full_stack(errors, is_out_of_stack):
    assert (Crash("died", 1, errors, Instance(2, 3, 5)).answer.cause == "out-of-stack") == is_out_of_stack


def test_the_first_of_several_errors_is_named(cli):
    minizinc = "Warning: old\nError: invalid integer literal in line no. 2\nError: syntax error, unexpected ':'\n"
    gap = "Error, recursion depth trap (5000) in\n  f( n - 1 )\nSyntax error: ) expected\n"
    for errors, status, first in ((minizinc, 1, "invalid integer literal in line no. 2"), (gap, 0, "(5000) in")):
        cli.write("errors.txt", errors)
        found = cli.json("compare", 1, 1, 1, 1, "--command", f"sh -c 'cat errors.txt >&2; exit {status}'", code=1)
        assert found["results"]["command"]["message"].endswith(first)
    assert describe_exit(1, minizinc.encode(), is_of_one_answer=False).endswith("unexpected ':'")
