"""Set exported LaTeX as its reader would."""

import re
import subprocess

CLASSES = ["{amsart}", "[twocolumn,11pt]{article}", "[12pt]{article}"]


def compile_file(pdflatex, folder, name):
    """Compile a document, and return what TeX says against it: errors, overfull boxes, lost characters and floats."""
    done = subprocess.run([pdflatex, "-halt-on-error", f"{name}.tex"], cwd=folder, capture_output=True, input=b"")
    log = (folder / f"{name}.log").read_text(errors="replace")
    faults = r"^(?:!|Overfull|Missing character|LaTeX Warning: (?:Float too large|Label .* multiply defined)).*"
    return re.findall(faults, log, re.MULTILINE) + ([f"exit code {done.returncode}"] if done.returncode else [])


def complaints(pdflatex, folder, exports, document_class=CLASSES[-1]):
    """Compile these exports in one document that loads no package."""
    end = r"\par\penalty0\typeout{ENDS \thepage\space\the\pagetotal\space\the\textheight\space\the\pagegoal}\clearpage"
    body = "".join(f"\\input{{{name}}}{end}\n" for name in exports)
    (folder / "main.tex").write_text(f"\\documentclass{document_class}\n\\begin{{document}}\n{body}\\end{{document}}\n")
    return compile_file(pdflatex, folder, "main")


def pages_filled(folder):
    """Return how many pages the first export of the last `complaints` takes, with the floats of its last page."""
    log = (folder / "main.log").read_text(errors="replace")
    page, text, height, room = map(float, re.search(r"ENDS (\d+) (\S+)pt ?(\S+)pt ?(\S+)pt", log).groups())
    return page - 1 + (text + height - room) / height
