"""The text in a program's output that is known to be no part of its answer.

Everything here is a list of what is allowed. A number that none of it explains has to be read as part of
the answer, or the answer is refused.
"""

import re
from functools import cached_property

from crossval.external.names import name_pattern, places
from solvers.instance import Instance

__all__ = ["GAP", "Harmless"]

GAP = "\ue000"
"""Stands where harmless text was cut out, so that `(0.1 s)` does not turn into an empty list."""

_I = re.IGNORECASE | re.VERBOSE
_NUMBER = r"[0-9]++(?:[.,][0-9]++(?!,))?(?:e[-+]?[0-9]++)?"
_UNIT = r"(?:[nuµμm]?s|m?secs?|(?:nano|micro|milli)?seconds?|mins?|minutes?|[kmg]i?b|bytes)\b"
_STATISTIC = r"""(?:(?:run|cpu|wall|solve|solving|total)?[ _]?time|elapsed|took|wall|cpu|real|user|sys|duration|seconds
    |ms|memory|seed|pid|threads?|cores?|workers?|nodes|iterations|steps|conflicts|branches|propagations|version|build)"""
_ANSWER_WORD = r"(?:sol|sols|solutions?|found|got|answers?|results?|count|total|triples?|ways?|models?|[xyz])"
_MEASUREMENTS = re.compile(
    rf"""^%%%mzn-stat(?!:\s*n?solutions\b).*
      | \b{_STATISTIC}(?:[ _](?:taken|elapsed|used|spent|usage|time|{_UNIT}))*+["']?\s*+(?:\({_UNIT}\))?\s*+[:=]?\s*+
        ["']?(?:[0-9]++m|[0-9]++:[0-5][0-9]:(?=[0-5][0-9]))?{_NUMBER}(?:\.[0-9]++)*+\s*+(?:{_UNIT})?(?![\w.:]|[\s,]++-?[0-9]++(?!\s*+[a-z]))
      | (?<![\w.,:-]){_NUMBER}\s*+(?:{_UNIT}|%|(?:threads?|cores?|workers?|nodes|iterations|steps)\b(?!\s*[:=]))
      | \bv[0-9]++(?:\.[0-9]++)++\b | \b0\ (?:errors|warnings)\b
      | (?<![\w-])(?:19|20)[0-9]{{2}}[-/][01][0-9][-/][0-3][0-9](?:[ T][0-2][0-9]:[0-5][0-9](?::[0-9.,]++)?Z?)?(?![\w-])
      | ^\[?[0-2][0-9]:[0-5][0-9]:[0-5][0-9](?:[.,][0-9]++)?\]?(?=\s++\S)""",
    _I,
)
_MONTH = r"(?:jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]*+"
_BANNER_NUMBERS = re.compile(
    rf"""\b(?!{_ANSWER_WORD}\b)[a-z][\w+]*+[ /:(-]++[0-9]++(?:\.[0-9]++)++(?:[-+]?[a-z]\w*+)?   # GAP 4.12.1
      | \b(?:[0-3]?[0-9][ -]{_MONTH}|{_MONTH}\ ++[0-3]?[0-9],?)(?:[ -](?:19|20)[0-9]{{2}})?\b
      | (?<=[a-z, ]\ )[0-2]?[0-9]:[0-5][0-9]:[0-5][0-9](?:\ [a-z]{{3,4}})?(?:\ (?:19|20)[0-9]{{2}})?\b(?![:,])
      | (?:copyright|\(c\)|©)\s*+(?:19|20)[0-9]{{2}}(?:\s*[-–,]\s*(?:19|20)[0-9]{{2}})*
      | \bx86[-_]64\b | \b[0-9]++[- ]bit\b | \butf-[0-9]++ | \bz3\b
      | \b(?!{_ANSWER_WORD}[0-9])[a-z]{{3,}}+[0-9]++\b                                             # amd64
      | \bhttps?://\S++""",
    _I,
)
_NUMBER_WORD = r"(?:zero|one|two|three|four|five|six|seven|eight|nine|ten|eleven|twelve|\w+teen|twenty|many|some)"
_ANSWER_IN_WORDS = re.compile(
    rf"""\b(?:nan|inf|infinity|infeasible|unsat\w*|unsolvable|impossible)\b
      | \b(?:no|not|cannot|{_NUMBER_WORD})\b.{{0,30}}\b(?:solution|triple|ways?\b|represent|solvable)
      | \b(?:solutions?|count|total|found|answer|result)\W+(?:none|{_NUMBER_WORD})\b
      | \b{_NUMBER_WORD}\W+{_NUMBER_WORD}\b""",
    _I,
)
_ROUTINE = re.compile(
    r"""\b(?:solver|solving|solutions|search\w*|comput\w+|start\w*|welcome|ready|done|finished|complete|bye|end)\b""",
    _I,
)
_TROUBLE = re.compile(
    r"""error|fail|exception|abort|fault|overflow|invalid|usage|unsupported|time\w*\ ?out|memory|kill|interrupt|unknown
      |\b(?:not?|too|cannot|can't|unable|stop\w*|skip\w*|limit\w*|incomplete|g[ai]v\w+\ up)\b""",
    _I,
)
_SESSION_PROMPT = re.compile(
    r"(?:\s*+(?:%[0-9]++\s*=|\(%[io][0-9]++\)|(?:In|Out)\s?\[[0-9]++\]\s*(?::=?|=)|sage:|\?|[A-Za-z]*+>++))++"
)
_QUESTION = re.compile(r"((?:[^0-9:?>=]|(?<=enter )[0-9]++(?= (?:numbers|integers|values)))*+)[:?>=]++\s*+", re.I)
_ASKS = re.compile(r"\b(?:enter|input|type|give|please)\b", _I)
_INPUT_WORDS = frozenset([*"pqlrabcn", "and", "coefficients", "coins", "amount", "target", "numbers", "equation"])


class Harmless:
    """What may stand around the answer to one instance."""

    def __init__(self, instance: Instance) -> None:
        self._instance = instance
        self._k = len(instance) - 1
        self._name = name_pattern(self._k)

    @cached_property
    def _echo(self) -> re.Pattern[str]:
        *c, n = self._instance
        name, between, equals, end = self._name, r"(?:\s*+,\s*+|\s++)", r"""["']?\s*+[:=]++\s*+""", r"(?![\w]|\.[0-9])"
        listed = between.join(map(str, c))
        unknown = r"(?:x_?[0-9]{1,2}|[a-z])"
        terms = r"\s*+\+\s*+".join(rf"(?:{a}\s*+[*·×⋅]?\s*+){'?' if a == 1 else ''}{unknown}" for a in c)
        named = [*zip(("p", "q", "[lr]"), c, strict=False), *((f"[ac]_?{i}", a) for i, a in enumerate(c, 1))]
        named += [("n|amount|target|rhs", n), ("k", self._k)]
        letters = r"""[\s,;"']++""".join(f"{letter}{equals}{a}" for letter, a in zip("abcdefghijk", c, strict=False))
        forms = [
            rf"{terms}\s*+==?\s*+(?:{n}|n){end}",
            rf"(?:[a-z][0-9]?\s?[*·]?\s?{unknown}\s*+\+\s*+){{1,15}}+[a-z][0-9]?\s?[*·]?\s?{unknown}\s*+=\s*+(?:{n}|n){end}",
            rf"{name}(?:,\s*+{name}){{0,15}}+\s*+(?:>=|≥)\s*+0{end}",
            rf"""{letters}[\s,;"']++n{equals}{n}{end}""",
            *(rf"(?:{names}){equals}{value}{end}" for names, value in named),
            rf"(?:coefficients|coins|weights|generators)(?:{equals}|\s++)(?:[(\[{{]\s*+{listed}\s*+[)\]}}]|{listed}){end}",
            rf"""(?:(?:instance|input|equation|problem){equals}|[a-z]++(?=\()|(?<![0-9][ ,])(?<![0-9],\ ))
                 (?:[(\[]\s*+{listed}{between}{n}\s*+[)\]]|{listed}{between}{n}{end}(?!{between}-?[0-9]))""",
            rf"(?:for|of|to|amount|target)\s++{n}{end}(?![\s,]++[0-9]|\s++(?:solution|way))",
        ]
        return re.compile(rf"(?<![\w.-])(?:{'|'.join(forms)})", _I)

    def after_prompt(self, line: str) -> tuple[str, bool]:
        """The line without a prompt at its start, and whether what is left may be the reply to that prompt.

        >>> Harmless(Instance(6, 9, 20, 50)).after_prompt("p q l n: x=2 y=2 z=1")
        ('x=2 y=2 z=1', False)
        """
        if session := _SESSION_PROMPT.match(line):
            line = line[session.end() :].lstrip()
        start = end = 0
        seen: list[str] = []
        last: list[str] = []
        while question := _QUESTION.match(line, start):
            words = re.findall(r"[a-z]+", question[1].lower())
            asks = _ASKS.search(question[1]) or "?" in question[0]
            if not (asks or (words and _INPUT_WORDS.issuperset(words) and not re.search("[{\"']", question[1]))):
                break
            seen += words
            start = question.end()
            if asks or (len(seen) > 1 and {"n", "amount", "target"}.intersection(words)):
                end, last = start, words
        values = dict(zip("pql", self._instance.coefficients, strict=False)) | {"n": self._instance.n}
        asked = [word for word in last if word in values]
        return line[end:], len(asked) == 1 and line[end:] == str(values[asked[0]])

    def cut(self, text: str) -> str:
        """With a `GAP` for each timing, version, date and echo of the instance."""
        if not re.search("[a-zA-Z]", text) and str(self._instance.n) not in text and ":" not in text:
            return text
        return self._echo.sub(GAP, _MEASUREMENTS.sub(GAP, text))

    def is_echo(self, line: str) -> bool:
        """Whether a sentence holds the instance's numbers, in order, and no others."""
        *c, n = map(str, self._instance)
        numbers = re.findall(r"-?\d+(?:\.\d+)?", _MEASUREMENTS.sub(GAP, line))
        return numbers in ([*c, n], [n, *c]) and not re.search(r"(?i)\b(?:found|answer|result|solution)\b", line)

    def is_prose(self, text: str) -> bool:
        """Whether `text`, once cut, holds nothing that could be a value, a count or the order of the columns."""
        rest = _BANNER_NUMBERS.sub(GAP, text)
        if any(map(str.isnumeric, rest)):
            return False
        if _ANSWER_IN_WORDS.search(rest) or re.search(rf"(?i){self._name}[\"']?\s*(?:=|:|->)\s*[^\s{GAP}]", rest):
            return False
        if (coins := re.fullmatch(r"\W*+([pql])\W++([pql])\W++([pql])\W*+", rest)) and "".join(coins.groups()) != "pql":
            return False
        letters = re.findall(r"(?<![a-z])[xyz](?![a-z])", rest.lower())
        return places(tuple(dict.fromkeys(letters)), self._k) in (None, tuple(range(self._k)))

    @staticmethod
    def is_routine(text: str) -> bool:
        """Whether prose is what a program prints when all is well. Only then does "nothing else" mean "no solution"."""
        known = GAP in text or _BANNER_NUMBERS.search(text) or _ROUTINE.search(text) or not re.search(r"\w", text)
        return bool(known) and not _TROUBLE.search(text)
