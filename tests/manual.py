"""Follow a page of the manual, as a reader would."""

import re
import shlex
import subprocess
from pathlib import Path

ROOT = Path(__file__).parents[1]
README, TUTORIAL = ROOT / "README.md", ROOT / "docs" / "tutorial.md"
JOURNAL_NOTE = ROOT / "docs" / "how-to" / "journal-note.md"


def is_shown_by(shown, printed):
    """In `shown`, a line `…` stands for any lines, and `…` within a line for any part of it."""
    pattern = ""
    for line in shown.splitlines():
        pattern += r"(?:.*\n)*?" if line == "…" else ".*".join(map(re.escape, line.split("…"))) + "\n"
    return re.fullmatch(pattern, printed) is not None


def commands_in(block):
    """Each command of a console block, as words, with the output that is shown for it."""
    for step in re.split(r"(?m)^\$ ", block.replace("\\\n", ""))[1:]:
        command, _, shown = step.partition("\n")
        yield shlex.split(command), shown


def follow(page, cli, program):
    """Save the page's files and type its commands, as a reader would. Returns what each command printed."""
    printed = []
    (cli.folder / "examples").symlink_to(ROOT / "examples")
    for language, block in re.findall(r"(?s)```(\w+)\n(.*?)```", page.read_text(encoding="utf-8")):
        if file := re.match(r"(?:#|//|%) (\w+\.\w+)\n", block):
            cli.write(file[1], block)
        if language != "console":
            continue
        steps = list(commands_in(block))
        for (words, shown), (next_words, next_shown) in zip(steps, [*steps[1:], ([], "")], strict=True):
            if words[0] == "crossval":
                code = int(next_shown) if next_words == ["echo", "$?"] else 0
                printed.append(cli(*words[1:], code=code).stdout)
                assert is_shown_by(shown, printed[-1]), f"{shlex.join(words)} printed:\n{printed[-1]}"
            elif words != ["echo", "$?"]:
                executable = program("javac") if words[0] == "javac" else words[0]
                assert is_shown_by(shown, subprocess.check_output([executable, *words[1:]], cwd=cli.folder, text=True))
    return printed
