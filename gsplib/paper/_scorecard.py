"""Run the checks, and lay out their results."""

import hashlib
import json
import platform
import warnings
from collections import Counter
from dataclasses import asdict, dataclass
from importlib.metadata import version
from time import perf_counter
from typing import Any

from gsplib._errors import AccuracyWarning
from gsplib._files import DATA, VERSION
from gsplib.paper._claims import CHAPTERS

PAPER = "arXiv:2303.02480v2"
FAILED = "FAILED"


@dataclass(frozen=True)
class Row:
    """One claim: its place in the paper, both values, the verdict, and its chapter."""

    place: str
    printed: str
    computed: str
    verdict: str
    chapter: str


@dataclass(frozen=True)
class Scorecard:
    """The rows of `scorecard`, and the seconds that they took. It prints as a table."""

    rows: tuple[Row, ...]
    seconds: float

    @property
    def passed(self) -> bool:
        """Whether no check failed."""
        return all(row.verdict != FAILED for row in self.rows)

    def summary(self) -> str:
        """Count the rows of each verdict."""
        counts = Counter(row.verdict for row in self.rows)
        return "\n".join(f"{count:3} {verdict}" for verdict, count in counts.items())

    def to_json(self) -> str:
        """Write the rows with the environment that produced them."""
        head = {
            "format": 1,
            "paper": PAPER,
            "passed": self.passed,
            "seconds": round(self.seconds, 2),
        }
        rows = [asdict(row) for row in self.rows]
        return json.dumps({**head, "environment": environment(), "rows": rows}, indent=2)

    def __str__(self) -> str:
        table = [("Place", "Printed", "Computed", "Verdict")]
        table += [(row.place, row.printed, row.computed, row.verdict) for row in self.rows]
        widths = [max(map(len, column)) for column in zip(*table, strict=True)]
        lines = ("  ".join(map(str.ljust, cells, widths)).rstrip() for cells in table)
        return "\n".join([*lines, "", self.summary()])

    def __repr__(self) -> str:
        return f"<Scorecard with {len(self.rows)} rows>"

    def _repr_markdown_(self) -> str:
        lines = ["| Place | Printed | Computed | Verdict |", "|---|---|---|---|"]
        lines += [
            f"| [{r.place}]({r.chapter}.ipynb) | {r.printed} | {r.computed} | {r.verdict} |"
            for r in self.rows
        ]
        return "\n".join(lines).replace("*", r"\*")


def scorecard() -> Scorecard:
    """Recompute every checkable claim of the paper, as ``python -m gsplib`` does.

    Examples
    --------
    >>> scorecard().passed
    True
    """
    start, rows = perf_counter(), []
    # Each check measures its own error, and some run the float64 methods at their limits.
    with warnings.catch_warnings(action="ignore", category=AccuracyWarning):
        for check in CHAPTERS:
            chapter = check.__name__.replace("_", "-")
            try:
                for place, printed, (computed, passed), verdict in check():
                    rows.append(
                        Row(place, printed, computed, verdict if passed else FAILED, chapter)
                    )
            except Exception as error:  # the other chapters still deserve their rows
                rows.append(Row(chapter, "(remaining claims)", repr(error), FAILED, chapter))
    return Scorecard(tuple(rows), perf_counter() - start)


def environment() -> dict[str, Any]:
    """Describe the platform, the versions and the data's SHA-256 checksums.

    Examples
    --------
    >>> list(environment())
    ['platform', 'versions', 'data']
    """
    packages = {name: version(name) for name in ("numpy", "scipy", "networkx", "python-flint")}
    files = [DATA / "digraph35.edges", *sorted(DATA.glob("MUTAG/*.txt"))]
    return {
        "platform": f"{platform.system()} {platform.machine()}",
        "versions": {"gsplib": VERSION, "python": platform.python_version(), **packages},
        "data": {
            file.relative_to(DATA).as_posix(): hashlib.sha256(file.read_bytes()).hexdigest()
            for file in files
        },
    }
