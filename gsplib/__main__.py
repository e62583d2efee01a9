"""Print the scorecard: ``python -m gsplib``."""

import argparse
import io
import sys
from collections.abc import Sequence
from pathlib import Path

from gsplib import __version__
from gsplib.paper import scorecard


def _main(arguments: Sequence[str] | None = None) -> int:
    parser = argparse.ArgumentParser(
        prog="python -m gsplib",
        description="Recompute every checkable claim of Shi and Moura's paper "
        "(arXiv:2303.02480v2). The exit status is 1 if a check fails.",
    )
    parser.add_argument(
        "--json",
        nargs="?",
        const="-",
        metavar="FILE",
        help="write JSON, with the environment, to FILE or else to standard output",
    )
    parser.add_argument("--version", action="version", version=__version__)
    target = parser.parse_args(arguments).json
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(encoding="utf-8")  # a Windows pipe cannot encode λ otherwise
    card = scorecard()
    print(card.to_json() if target == "-" else card)
    if target not in (None, "-"):
        try:
            Path(target).write_text(card.to_json() + "\n", encoding="utf-8")
        except OSError as error:
            parser.error(f"cannot write {target}: {error.strerror}")
    return 0 if card.passed else 1


if __name__ == "__main__":
    sys.exit(_main())
