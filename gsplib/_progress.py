"""A progress line that stays hidden unless the work turns out to be long."""

import os
import sys
from collections.abc import Iterator, Sequence
from time import monotonic
from typing import Self, TypeVar

Item = TypeVar("Item")

QUIET_SECONDS = 2.0
REFRESH_SECONDS = 0.5


class Progress:
    """Report on standard error; ``GSPLIB_PROGRESS=0`` in the environment silences it."""

    def __init__(self, task: str) -> None:
        self._task = task
        self._due = monotonic() + QUIET_SECONDS
        self._shown = False

    def update(self, fraction: float) -> None:
        """Show the fraction that is done, if a report is due."""
        if monotonic() >= self._due and os.environ.get("GSPLIB_PROGRESS") != "0":
            self._show(f"{fraction:4.0%}", end="")
            self._due, self._shown = monotonic() + REFRESH_SECONDS, True

    def _show(self, state: str, end: str) -> None:
        line = f"gsplib: {self._task}: {state}"
        print(f"\r{line:44}", end=end, file=sys.stderr, flush=True)

    def __enter__(self) -> Self:
        return self

    def __exit__(self, failure: type | None, *details: object) -> None:
        if self._shown:
            self._show("stopped" if failure else "100%", end="\n")


def track(items: Sequence[Item], task: str) -> Iterator[Item]:
    """Iterate over the items, with a progress line."""
    with Progress(task) as progress:
        for done, item in enumerate(items):
            progress.update(done / len(items))
            yield item
