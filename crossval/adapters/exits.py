"""Describe why a solver's process failed, from its exit code and the error messages of common language runtimes."""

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
    r"Sanitizer: (?:requested allocation size|\w+ parameters overflow)",  # a size with 16 hex digits may be negative
    r"overflow in (?:t_INT-->long assignment|lg\(\))",  # PARI/GP
    r"Invalid (?:typed )?array (?:buffer )?length|Fatal JavaScript invalid (?:size|array length)",  # Node
    r"makeslice: (?:len|cap) out of range",  # Go
    r"NegativeArraySizeException",  # Java, where n + 1 overflows
    r"capacity overflow",  # Rust
    r"array size too big|bignum too big to convert",  # Ruby
)
"""Regular expressions for the errors with which language runtimes reject the requested size of an array.

Most of these errors are also raised for a negative size, which is a bug in the solver. They therefore count as "out of
memory" only if the instance contains a number larger than `_VAST`.
"""
_VAST = 10**8
"""The value that a coefficient or n must exceed for an "invalid array size" error to count as out of memory.

Node's arrays reach their maximum length near this value. With smaller numbers, the error indicates a bug in the solver.
"""
_FULL_STACK = (
    r"RecursionError|Maximum call stack size|stack level too deep",  # Python, Node, PHP, Ruby
    r"Stack_?[Oo]verflow|: stack[ -]overflow|^Stack overflow",  # Java, Julia, OCaml, Go, Rust, Haskell, sanitizers, C#
    r"recursion depth trap|\*\*\*.* deep recursion|due to a stack overflow",  # GAP, PARI/GP, MiniZinc
    r"nested too deeply: infinite recursion|C stack usage +\d+ is too close|function nesting level",  # R, Bash
    r"Control stack exhausted|Stack limit \(.*\) exceeded",  # SBCL, SWI-Prolog
)
_NO_STACK = re.compile("|".join(_FULL_STACK), re.MULTILINE)
_BAD_ADDRESS = (-signal.SIGSEGV, -signal.SIGBUS, 128 + signal.SIGSEGV, 128 + signal.SIGBUS)
"""The exit codes of a process that was killed by SIGSEGV or SIGBUS.

Python reports a signal as a negative code, and a shell reports it as 128 plus the signal's number.
"""

_EXCEPTIONS = (
    r"^(Fatal Python error: .*)",
    r"^==\d+==ERROR: (\w+Sanitizer: (?:requested allocation size \w+|[\w -]*(?:memory|leaks|overflow)|[\w-]+))",
    r"^  File .*\n(?:    .*\n|  \[Previous line .*\n)*+(\S.*)",  # Python
    r'^(?:Exception in thread "[^"\n]*" |Caused by: )(.*)',  # Java
    # Java's stack traces.
    r"^(?:Exception: )?((?:[a-z]\w*\.)+\w*(?:Exception|Error)\b.*)|^([\w$]*Exception\b.*)\n\tat ",
    r"^terminate called after (throwing an instance of .*)(?:\n +what\(\): +(.*))?",  # C++
    r"^.*\b(std::bad_alloc)$",  # as it is commonly printed once caught
    r"^((?:panic|fatal error): .*)",  # Go
    r"^thread '[^'\n]*'[ (\d)]* (panicked) at (?:\S+:\n)?(.*)|^(memory allocation of .*)",  # Rust
    r"^[^:\n]+:\d+:in [`'][^'\n]*': (.*)",  # Ruby
    r"^(\w*Error\b.*)\n(?:(?!\w*Error\b).*\n){0,50}? +at "  # Node, whose messages can have several lines
    r"|^FATAL ERROR: (.*)|^ *\^+\n\n?(\S.*)(?=\n +at |\n\(Use `node)",
)
"""Regular expressions for the report of an uncaught exception in each of the common languages.

The captured groups, joined together, give the exception's name and message.
"""
_THREAD_DIES = r"""^(?:Exception in thread [^"\n]*\nTraceback|Exception in thread "|thread '.*panicked at )"""
# Python prints a chained exception as several tracebacks, joined by lines such as "During handling of the above
# exception, another exception occurred:". These tracebacks count as one stack trace.
_FIRST_DEATH = re.compile(rf"{_THREAD_DIES}(?s:.*?)(?={_THREAD_DIES}|^(?<!:\n\n)Traceback)", re.MULTILINE)
"""A regular expression for the stack trace of a thread that died, when another stack trace follows it.

The later exceptions are probably consequences of the thread's death. The match ends where the next stack trace starts.
"""
_ABORTED = re.compile(
    r"(?m)^(?:Fatal Python error: Aborted|.* \d+ Aborted\b|[ *]*Abort(?:ed|ing)?[ .!]*(?:\(core.*)?$)"
)
"""A regular expression for generic lines such as "Aborted (core dumped)", which follow the real reason for an abort.

Python, a shell or the program itself may print such a line.
"""
_ERROR_LINE = re.compile(r"^(?:MiniZinc error|Error|Syntax error)[:,].*", re.MULTILINE)
"""A regular expression for the first line of an error report from MiniZinc, from its solvers or from GAP.

The first match in the output is the real cause. Further errors and lines of context may follow it.
"""
_FRAME = re.compile(r'(?<![\w.-])(?P<file>[\w-]++(?:\.\w++)++)(?::|", line )(?P<line>\d+)')  # Main.java:2
_IN_A_LIBRARY = re.compile(
    r"\bat (?:java|jdk)\.|node:|node_modules/|/src/runtime/|/rustc/|/lib/(?:go|python|ruby)"
    r"|/libsanitizer/|/compiler-rt/"
)


def _innermost_frame(text: str, exception: re.Match[str]) -> str:
    """Return the place in the user's code where an exception was raised, as in " (Main.java, line 2)", or "".

    `text` is the process's error output, and the regex match `exception` locates the exception in that text. Stack
    frames in libraries are skipped.
    """
    before, after = text[: exception.start()].splitlines(), text[exception.start() :].splitlines()
    # Python prints the innermost frame last, while the other languages print it first.
    lines = [after[0], *reversed(before)] if exception[0].startswith("  File") else after + before[::-1]
    for line in lines:
        if (frame := _FRAME.search(line)) and not _IN_A_LIBRARY.search(line):
            return f" ({frame['file']}, line {frame['line']})"
    return ""


def _before_abort(text: str) -> str:
    """Return the part of `text` before a generic line such as "Aborted (core dumped)".

    Return the whole of `text` if there is no such line, or if nothing comes before it.
    """
    reason, *_ = _ABORTED.split(text)
    return reason if reason.strip() else text


def _first_cause(text: str) -> re.Match[str] | None:
    """Search a process's error output `text` for the exception that made it fail. Return a regex match, or None.

    That is normally the last exception printed. If a thread died first, its exception is chosen, because the later ones
    are probably consequences.
    """
    first_death = _FIRST_DEATH.search(text)
    end = first_death.end() if first_death else len(_before_abort(text))
    for pattern in _EXCEPTIONS:
        if found := list(re.compile(pattern, re.MULTILINE).finditer(text, 0, end)):
            return found[-1]
    return None


def uncaught_exception(text: str) -> str:
    """Return the uncaught exception that the error output `text` reports, or "" if it reports none.

    The result has the exception's name and message, followed by the file and line in the user's code if they are known.
    For a chain of exceptions, it describes the last one that is printed.
    """
    found = _first_cause(text)
    return ": ".join(filter(None, found.groups()))[:200] + _innermost_frame(text, found) if found else ""


def signature_of(code: int | None, text: str) -> str:
    r"""Return a short key for a process's failure, so that failures with the same cause are reported together.

    The key is normally the exception's name and source line, taken from the error output `text`. Without an exception,
    the key names the exit `code`.

    >>> signature_of(2, "panic: no coin 5\n\nmain.ways()\n\t/home/a/ways.go:3 +0x4f"), signature_of(-11, "")
    ('panic (ways.go, line 3)', 'exit code -11')
    """
    if _NO_STACK.search(text):  # an overflow can occur at any line, so the signature names none
        return "stack overflow"
    if found := _first_cause(text):
        name, _, _message = next(filter(None, found.groups()), "").partition(": ")
        return re.sub(r"\d+", "", name)[:100] + _innermost_frame(text, found)
    return f"exit code {code or 0}"


def describe_exit(code: int, output: bytes, is_of_one_answer: bool = True) -> str:
    r"""Return one line that says how a process ended: its exit status or signal, and the cause from its `output`.

    A negative `code` is a signal. Pass `is_of_one_answer=False` if `output` covers several instances, so that an old
    "Error:" line is not taken for the cause.

    >>> describe_exit(2, b"panic: no coins\n\nmain.ways()\n\t/home/a/ways.go:3 +0x4f\nmain.main()")
    'exited with status 2: panic: no coins (ways.go, line 3)'
    """
    ending = f"exited with status {code}" if code >= 0 else f"killed by signal {-code} ({signal.strsignal(-code)})"
    text = output.decode(errors="replace")
    # The cause is the uncaught exception, or else the first line such as "Error: …", or else the last line.
    first_error = _ERROR_LINE.search(text) if is_of_one_answer else None
    line = first_error[0] if first_error else _before_abort(text).strip().rpartition("\n")[2]
    words = uncaught_exception(text) or line.strip()[:200]
    return f"{ending}: {words}" if words else ending


def is_out_of_memory(message: str, instance: Instance | None = None) -> bool:
    """Return whether the error text `message` says that a solver could not allocate the memory that it needed.

    An error such as "Invalid array length" is ambiguous: the requested size may have been huge, or negative because of
    a bug. It counts as out of memory only if a coefficient or the n of `instance` exceeds 10^8.

    >>> [is_out_of_memory("RangeError: Invalid array length", Instance(2, 3, n)) for n in (1, 10**18)]
    [False, True]
    """
    is_vast = instance is not None and max(instance) > _VAST
    signs = _NO_MEMORY + _INVALID_SIZE if is_vast else _NO_MEMORY
    return any(re.search(sign, message) for sign in signs)


class Crash(Exception):
    """Raised when a solver's process dies or reports an error while it works on `instance`.

    `code` is the exit code and `errors` is the error output. The attribute `answer` is the failure as an `Answer`, with
    the status "out-of-memory" or "error".
    """

    def __init__(self, message: str, code: int | None, errors: str, instance: Instance) -> None:
        super().__init__(message)
        if is_out_of_memory(errors, instance):
            self.answer = Answer("out-of-memory", message=message)
        else:
            cause: Cause = (
                "out-of-stack" if _NO_STACK.search(errors) else "fatal-signal" if code in _BAD_ADDRESS else ""
            )
            self.answer = Answer("error", message=message, cause=cause, signature=signature_of(code, errors))
