"""Remake the manual's pictures. It needs the development tools and Chromium."""

import argparse
import io
import shutil
import tempfile
from pathlib import Path

from PIL import Image
from playwright.sync_api import Browser, sync_playwright

import crossval

HERE = Path(__file__).parent
PICTURES = ("report", "explorer", "triple-graph", "shares")
SCREEN = {"width": 1100, "height": 800}
EXPLORED, CHOSEN = (5, 7, 11, 100), "7, 3, 4"
GRAPHED = 3, 4, 7, 29
"""Small enough to check by hand: four boundary solutions, two that a triple gives, and one that none does."""


def save(name: str, png: bytes) -> None:
    """With a palette, the file is a third of the size."""
    path = HERE / f"{name}.png"
    Image.open(io.BytesIO(png)).convert("RGB").quantize(256, Image.Quantize.MAXCOVERAGE).save(path, optimize=True)
    print(f"Wrote {path} ({path.stat().st_size // 1000} kB)")


def report(browser: Browser, run: Path) -> bytes:
    page = browser.new_page(viewport=SCREEN)
    page.goto((run / "report.html").resolve().as_uri())
    return page.screenshot()


def explorer(browser: Browser, scratch: Path) -> bytes:
    file = scratch / "explorer.html"
    crossval.coverage(*EXPLORED).write(file)
    page = browser.new_page(viewport=SCREEN)
    page.goto(file.as_uri())
    page.fill(".goto", CHOSEN)
    page.press(".goto", "Enter")
    page.locator(".witnesses button").first.click()
    return page.screenshot()


def triple_graph(scratch: Path) -> bytes:
    file = scratch / "graph.png"
    crossval.coverage(*GRAPHED).write(file, picture="graph")
    return file.read_bytes()


def shares(scratch: Path) -> bytes:
    plugin = f"{HERE.parents[1] / 'examples' / 'lowest_slices.py'}:lowest_slices"
    found = crossval.shares(6, 9, 20, max_n=240, solver=["combine-union", "combine-affine"], plugin=plugin)
    found.write(scratch / "shares.png")
    return (scratch / "shares.png").read_bytes()


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("run", nargs="?", type=Path, help="the folder of a default run; without it, one is made")
    parser.add_argument("--only", choices=PICTURES, action="append", help="remake just this picture; repeatable")
    arguments = parser.parse_args()
    wanted = arguments.only or PICTURES
    if arguments.run and not (arguments.run / "report.html").is_file():
        parser.error(f"{arguments.run} has no report.html")
    with tempfile.TemporaryDirectory() as folder, sync_playwright() as playwright:
        scratch = Path(folder)
        browser = playwright.chromium.launch(executable_path=shutil.which("chromium"))
        if "report" in wanted:
            run = arguments.run or Path(crossval.run(out=scratch / "run")["out"])
            save("report", report(browser, run))
        if "explorer" in wanted:
            save("explorer", explorer(browser, scratch))
        if "triple-graph" in wanted:
            save("triple-graph", triple_graph(scratch))
        if "shares" in wanted:
            save("shares", shares(scratch))


if __name__ == "__main__":
    main()
