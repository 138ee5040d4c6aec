"""The rows of `shares` as CSV."""

import csv
from pathlib import Path

from crossval.documents import SharesDocument
from crossval.render.escaping import spreadsheet
from crossval.render.files import replacing


def write_shares(shares: SharesDocument, path: Path) -> None:
    """A row for each n: its number of solutions, and under each rule's name how many of them are covered."""
    with replacing(path) as draft, draft.open("w", encoding="utf-8", errors="replace", newline="") as stream:
        writer = csv.writer(stream, lineterminator="\n")
        writer.writerow(["n", "count", *map(spreadsheet, shares["rows"][0]["covered"])])
        writer.writerows([row["n"], row["count"], *row["covered"].values()] for row in shares["rows"])
