"""Set exported LaTeX as its reader would."""

import re
import subprocess


def complaints(pdflatex, folder, exports):
    """What TeX says against these files in one `article` at 12 pt: errors, overfull boxes, lost signs and floats."""
    body = "".join(f"\\input{{{name}}}\\clearpage\n" for name in exports)
    (folder / "main.tex").write_text(
        f"\\documentclass[12pt]{{article}}\n\\begin{{document}}\n{body}\\end{{document}}\n"
    )
    done = subprocess.run(
        [pdflatex, "-draftmode", "-halt-on-error", "main.tex"], cwd=folder, capture_output=True, input=b""
    )
    log = (folder / "main.log").read_text(errors="replace")
    found = re.findall(r"^(?:!|Overfull|Missing character|LaTeX Warning: Float too large).*", log, re.MULTILINE)
    return found + ([f"exit code {done.returncode}"] if done.returncode else [])
