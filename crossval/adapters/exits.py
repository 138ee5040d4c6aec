"""How a process ended, in words, and whether it lacked memory or stack."""

import re
import signal

from solvers.instance import Instance
from solvers.interface import Answer, Cause

_NO_MEMORY = (
    r"MemoryError|OutOfMemory|index-sized integer|too large to convert to C ssize_t",  # Python, Ruby, Java, C#
    r"array is too big|Maximum allowed (?:dimension|size)",  # NumPy
    r"bad_alloc|[Oo]ut of memory|[Cc]annot allocate (?:memory|vector)",  # C, C++, Go, Perl, R
    r"memory allocation of \d+ bytes failed",  # Rust
    r"Array buffer allocation failed|(?:Map|Set) maximum size exceeded",  # Node
    r"pre-set memory limit|(?:PARI|thread) stack overflows|not enough memory",  # GAP, PARI/GP, Lua
    r"Sanitizer(?: failed to allocate|: requested allocation size 0x[0-9a-f]{1,15}\b|: .*rss.limit)",
)
_INVALID_SIZE = (
    r"std::length_error|bad_array_new_length",  # C++
    r"Sanitizer: (?:requested allocation size|\w+ parameters overflow)",  # a size of 16 digits may be negative
    r"overflow in (?:t_INT-->long assignment|lg\(\))",  # PARI/GP
    r"Invalid (?:typed )?array (?:buffer )?length|Fatal JavaScript invalid (?:size|array length)",  # Node
    r"makeslice: (?:len|cap) out of range",  # Go
    r"NegativeArraySizeException",  # Java, where n + 1 overflows
    r"capacity overflow",  # Rust
    r"array size too big|bignum too big to convert",  # Ruby
)
"""Most of these are said of a negative size as well as of a vast one."""
_VAST = 10**8
"""Node's arrays stop growing near this length. Only a larger number in the instance can explain an invalid size."""
_FULL_STACK = (
    r"RecursionError|Maximum call stack size|stack level too deep",  # Python, Node, PHP, Ruby
    r"Stack_?[Oo]verflow|: stack[ -]overflow|^Stack overflow",  # Java, Julia, OCaml, Go, Rust, Haskell, sanitizers, C#
    r"recursion depth trap|\*\*\*.* deep recursion|due to a stack overflow",  # GAP, PARI/GP, MiniZinc
    r"nested too deeply: infinite recursion|C stack usage +\d+ is too close|function nesting level",  # R, Bash
    r"Control stack exhausted|Stack limit \(.*\) exceeded",  # SBCL, SWI-Prolog
)
_NO_STACK = re.compile("|".join(_FULL_STACK), re.MULTILINE)
_BAD_ADDRESS = (-signal.SIGSEGV, -signal.SIGBUS, 128 + signal.SIGSEGV, 128 + signal.SIGBUS)
"""The exit codes after a segmentation fault. A shell adds 128 to the signal that killed its child."""

_EXCEPTIONS = (
    r"^(Fatal Python error: .*)",
    r"^==\d+==ERROR: (\w+Sanitizer: (?:requested allocation size \w+|[\w -]*(?:memory|leaks|overflow)|[\w-]+))",
    r"^  File .*\n(?:    .*\n|  \[Previous line .*\n)*+(\S.*)",  # Python
    r'^(?:Exception in thread "[^"\n]*" |Caused by: )(.*)',  # Java
    r"^(?:Exception: )?((?:[a-z]\w*\.)+\w*(?:Exception|Error)\b.*)|^([\w$]*Exception\b.*)\n\tat ",  # and its traces
    r"^terminate called after (throwing an instance of .*)(?:\n +what\(\): +(.*))?",  # C++
    r"^.*\b(std::bad_alloc)$",  # as it is commonly printed once caught
    r"^((?:panic|fatal error): .*)",  # Go
    r"^thread '[^'\n]*'[ (\d)]* (panicked) at (?:\S+:\n)?(.*)|^(memory allocation of .*)",  # Rust
    r"^[^:\n]+:\d+:in [`'][^'\n]*': (.*)",  # Ruby
    r"^(\w*Error\b.*)\n(?:(?!\w*Error\b).*\n){0,50}? +at "  # Node, whose messages can have several lines
    r"|^FATAL ERROR: (.*)|^ *\^+\n\n?(\S.*)(?=\n +at |\n\(Use `node)",
)
"""How each language reports an uncaught exception. The groups are its name and its message."""
_THREAD_DIES = r"""^(?:Exception in thread [^"\n]*\nTraceback|Exception in thread "|thread '.*panicked at )"""
_FIRST_DEATH = re.compile(rf"{_THREAD_DIES}(?s:.*?)(?={_THREAD_DIES}|^(?<!:\n\n)Traceback)", re.MULTILINE)
"""A thread's report, up to the next one, which is likely its effect. A traceback after a colon goes on with a chain."""
_ABORTED = re.compile(
    r"(?m)^(?:Fatal Python error: Aborted|.* \d+ Aborted\b|[ *]*Abort(?:ed|ing)?[ .!]*(?:\(core.*)?$)"
)
"""What Python, a shell or the program itself adds to the reason for an abort."""
_ERROR_LINE = re.compile(r"^(?:MiniZinc error|Error|Syntax error)[:,].*", re.MULTILINE)
"""How MiniZinc, its solvers and GAP begin a report. Later errors and lines of context may follow the first."""
_FRAME = re.compile(r'(?<![\w.-])(?P<file>[\w-]++(?:\.\w++)++)(?::|", line )(?P<line>\d+)')  # Main.java:2
_IN_A_LIBRARY = re.compile(
    r"\bat (?:java|jdk)\.|node:|node_modules/|/src/runtime/|/rustc/|/lib/(?:go|python|ruby)"
    r"|/libsanitizer/|/compiler-rt/"
)


def _innermost_frame(text: str, exception: re.Match[str]) -> str:
    """The file and the line in the user's own code. Python's tracebacks end with it, and all others begin with it."""
    before, after = text[: exception.start()].splitlines(), text[exception.start() :].splitlines()
    lines = [after[0], *reversed(before)] if exception[0].startswith("  File") else after + before[::-1]
    for line in lines:
        if (frame := _FRAME.search(line)) and not _IN_A_LIBRARY.search(line):
            return f" ({frame['file']}, line {frame['line']})"
    return ""


def _before_abort(text: str) -> str:
    """The text up to the word that it was aborted, unless that is all."""
    reason, *_ = _ABORTED.split(text)
    return reason if reason.strip() else text


def _first_cause(text: str) -> re.Match[str] | None:
    """The exception of the first thread that died, or else the last that is reported."""
    first_death = _FIRST_DEATH.search(text)
    end = first_death.end() if first_death else len(_before_abort(text))
    for pattern in _EXCEPTIONS:
        if found := list(re.compile(pattern, re.MULTILINE).finditer(text, 0, end)):
            return found[-1]
    return None


def uncaught_exception(text: str) -> str:
    """The exception that a process reported, or the root of a chain of them, with its innermost frame; else empty."""
    found = _first_cause(text)
    return ": ".join(filter(None, found.groups()))[:200] + _innermost_frame(text, found) if found else ""


def signature_of(code: int | None, text: str) -> str:
    r"""What parts this failure from a program's others: the exception's name and place, or else the exit code.

    >>> signature_of(2, "panic: no coin 5\n\nmain.ways()\n\t/home/a/ways.go:3 +0x4f"), signature_of(-11, "")
    ('panic (ways.go, line 3)', 'exit code -11')
    """
    if _NO_STACK.search(text):  # it strikes at any line of the recursion
        return "stack overflow"
    if found := _first_cause(text):
        name, _, _message = next(filter(None, found.groups()), "").partition(": ")
        return re.sub(r"\d+", "", name)[:100] + _innermost_frame(text, found)
    return f"exit code {code or 0}"


def describe_exit(code: int, output: bytes, is_of_one_answer: bool = True) -> str:
    r"""How a process ended, with its exception, or else its first error line, or else its last line.

    A negative code is a signal. Unless the output `is_of_one_answer`, an early error line may concern another instance,
    and is not quoted.

    >>> describe_exit(2, b"panic: no coins\n\nmain.ways()\n\t/home/a/ways.go:3 +0x4f\nmain.main()")
    'exited with status 2: panic: no coins (ways.go, line 3)'
    """
    ending = f"exited with status {code}" if code >= 0 else f"killed by signal {-code} ({signal.strsignal(-code)})"
    text = output.decode(errors="replace")
    first_error = _ERROR_LINE.search(text) if is_of_one_answer else None
    line = first_error[0] if first_error else _before_abort(text).strip().rpartition("\n")[2]
    words = uncaught_exception(text) or line.strip()[:200]
    return f"{ending}: {words}" if words else ending


def is_out_of_memory(message: str, instance: Instance | None = None) -> bool:
    """Whether a language's runtime says here that a table is too large for it.

    >>> [is_out_of_memory("RangeError: Invalid array length", Instance(2, 3, n)) for n in (1, 10**18)]
    [False, True]
    """
    is_vast = instance is not None and max(instance) > _VAST
    signs = _NO_MEMORY + _INVALID_SIZE if is_vast else _NO_MEMORY
    return any(re.search(sign, message) for sign in signs)


class Crash(Exception):
    """A solver's process died on an instance, or reported an error. `errors` is what it wrote about that."""

    def __init__(self, message: str, code: int | None, errors: str, instance: Instance) -> None:
        super().__init__(message)
        if is_out_of_memory(errors, instance):
            self.answer = Answer("out-of-memory", message=message)
        else:
            cause: Cause = (
                "out-of-stack" if _NO_STACK.search(errors) else "fatal-signal" if code in _BAD_ADDRESS else ""
            )
            self.answer = Answer("error", message=message, cause=cause, signature=signature_of(code, errors))
