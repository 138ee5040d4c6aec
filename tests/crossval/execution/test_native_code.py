"""Native code that dies: a full stack is told from a real segmentation fault, and an abort gives its reason."""

import subprocess

import pytest

import crossval

pytestmark = pytest.mark.usefixtures("no_hints")

# The table counts for any p and q, and the recursion only where both are 1.
SOURCE = r"""
#include <assert.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

long p = 1, q = 1;
long recursion(long l, long n) {
    volatile char frame[200] = {0};
    return n < 0 ? 0 : n / l + 1 + recursion(l, n - 1) + frame[0];
}
long table(long l, long n) {
    long ways[n + 1];
    for (long total = 0; total <= n; total++) ways[total] = total % l == 0;
    for (long total = p; total <= n; total++) ways[total] += ways[total - p];
    for (long total = q; total <= n; total++) ways[total] += ways[total - q];
    return ways[n];
}
long endless(long l, long n) { return endless(l, n + 1) + 1; }
long null(long l, long n) { return n > 9 ? *(volatile long *)0 : table(l, n); }
long wild(long l, long n) {  /* a larger stack makes this read succeed, but not the answer right */
    volatile long here[1];
    return here[-(2L << 20)];
}
long gives_up(long l, long n) { fprintf(stderr, "libways: the table is corrupt\nAborting.\n"); abort(); }
long asserts(long l, long n) { assert(n < 9); return table(l, n); }
long lacks_memory(long l, long n) { fprintf(stderr, "libways: out of memory\n"); abort(); }

int main(int count, char **words) {
    long (*ways[])(long, long) = {recursion, table, endless, null, wild};
    long l, n, last = 0;
    while (scanf("%ld %ld %ld %ld", &p, &q, &l, &n) == 4) {
        if (count > 2 && n < last) return null(l, 10);  /* a fault that only a used process has */
        printf("%ld\n", ways[atoi(words[1])](l, last = n));
        if (getenv("ALIVE")) puts("end");
        fflush(stdout);
    }
}
"""
PROGRAMS = ["recursion", "table", "endless", "null", "wild"]
PLUGINS = """
import ctypes
def of(name):
    function = getattr(ctypes.CDLL("./ways.so"), name)
    function.restype = ctypes.c_long
    return lambda p, q, l, n: function(ctypes.c_long(l), ctypes.c_long(n))
recursion, null, gives_up, asserts, lacks_memory = map(of, "recursion null gives_up asserts lacks_memory".split())
"""
DEEP = (1, 1, 10**7, 1_500_000)
SMALL_MACHINE = ("--memory-limit", 200)
"""The larger stack is half of it, and an endless recursion takes time to fill that."""


@pytest.fixture(scope="module")
def cli(module_cli, program):
    module_cli.write("ways.c", SOURCE)
    module_cli.write("ways.py", PLUGINS)
    for flags in (["-o", "ways"], ["-shared", "-fPIC", "-o", "ways.so"]):
        subprocess.run([program("cc"), "-w", "ways.c", *flags], cwd=module_cli.folder, check=True)
    return module_cli


def command(name, template="./ways {}", alive=False):
    template, flags = (f"env ALIVE=1 {template}", ["--keep-alive"]) if alive else (template, [])
    return (*flags, "--command", template.format(PROGRAMS.index(name)), *SMALL_MACHINE)


def result(cli, instance, *flags, code=1):
    return cli.json("compare", *instance, *flags, code=code)["results"]["command"]


@pytest.mark.parametrize(
    ("name", "n", "alive"),
    [("recursion", 60_000, False), ("table", DEEP[3], False), ("table", DEEP[3], True)],
)
def test_a_right_program_is_out_of_stack_where_a_larger_one_cures_it(cli, name, n, alive):
    assert result(cli, (1, 1, 3, 9), *command(name, alive=alive), code=0)["verdict"] == "agree"
    found = result(cli, (*DEEP[:3], n), *command(name, alive=alive))
    assert (found["cause"], "with a stack of 100 MB it is right" in found["message"]) == ("out-of-stack", True)


def test_a_shell_does_not_hide_a_full_stack(cli):
    assert result(cli, DEEP, *command("table", "sh -c './ways {}; exit $?'"))["cause"] == "out-of-stack"


@pytest.mark.parametrize("name", ["endless", "null", "wild"])
def test_a_real_segmentation_fault_stays_a_crash(cli, name):
    found = result(cli, (1, 1, 3, 50), *command(name))
    assert (found["verdict"], found["cause"], "stack" in found["message"]) == ("error", "fatal-signal", False)


def test_a_fault_that_a_new_process_cures_is_not_put_down_to_the_stack(cli):
    flags = (*command("table", "./ways {} stateful", alive=True), "--after", "1,1,3,9")
    assert result(cli, (1, 1, 3, 5), *flags)["cause"] == "fatal-signal"


def test_a_full_stack_ends_the_size_sweep_without_failing_it(cli):
    summary = cli.json("run", "--family", "counts", "--jobs", 1, *command("table"))
    assert [cut["reason"] for cut in summary["cut_short"]] == ["out-of-stack"]
    assert (summary["standing"], summary["findings"]) == ({"command": "holds"}, [])


def test_a_plug_in_that_dies_in_a_library_gets_the_first_cause(cli):
    names = ["recursion", "null", "gives_up", "asserts", "lacks_memory"]
    flags = [word for name in names for word in ("--plugin", f"ways.py:{name}")]
    found = cli.json("compare", 1, 1, 3, 60_000, *flags, code=1)["results"]
    assert (found["recursion"]["cause"], found["null"]["cause"]) == ("out-of-stack", "fatal-signal")
    assert found["gives_up"]["message"].endswith("(Aborted): libways: the table is corrupt")
    assert "n < 9" in found["asserts"]["message"]
    assert found["lacks_memory"]["verdict"] == "out-of-memory"
    right = cli.json("compare", 1, 1, 3, 8, *flags[:4], "--plugin", "ways.py:asserts")["results"]
    assert {each["count"] for each in right.values()} == {crossval.count(1, 1, 3, 8)}


def test_a_crash_is_reported_where_the_system_refuses_a_larger_stack(cli, in_every_sandbox):
    in_every_sandbox("import resource\ndef refuse(*_): raise ValueError\nresource.setrlimit = refuse")
    found = result(cli, DEEP, *command("table"))
    assert (found["verdict"], found["cause"], "signal 11" in found["message"]) == ("error", "fatal-signal", True)
    assert result(cli, (1, 1, 3, 9), *command("table"), code=0)["verdict"] == "agree"
