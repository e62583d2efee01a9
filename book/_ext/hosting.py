"""Fill in what depends on the version and on the repository's address.

The address comes from BOOK_REPOSITORY_URL. Without it, no button appears.
"""

import os
import re
from pathlib import Path
from typing import Any

import nbformat
from sphinx.application import Sphinx
from sphinx.config import Config
from sphinx.errors import ConfigError

from gsplib import __version__

REPOSITORY = (
    os.environ.get("BOOK_REPOSITORY_URL", "").rstrip("/").removesuffix(".git")
)
# Colab opens a bare notebook, so it gets copies that begin by installing gsplib.
# The workflow pushes them to this branch.
COLAB_BRANCH = "colab"


def configure(app: Sphinx, config: Config) -> None:
    """Turn the repository and launch buttons on or off."""
    if REPOSITORY and not re.fullmatch(
        r"https://github\.com/[\w.-]+/[\w.-]+", REPOSITORY
    ):
        raise ConfigError(
            "BOOK_REPOSITORY_URL must be https://github.com/OWNER/NAME."
        )
    launch = {
        "binderhub_url": "https://mybinder.org",
        "colab_url": "https://colab.research.google.com",
        "notebook_interface": "jupyterlab",
    }
    config.html_theme_options.update(
        repository_url=REPOSITORY,
        repository_branch="main",
        use_repository_button=bool(REPOSITORY),
        launch_buttons=launch if REPOSITORY else {},
    )


def fill_in(app: Sphinx, docname: str, source: list[str]) -> None:
    """Complete the BibTeX entry, since MyST substitutes nothing inside code."""
    if docname == "book/cite":
        url = f"  url     = {{{REPOSITORY}}},\n" if REPOSITORY else ""
        source[0] = (
            source[0].replace("VERSION", __version__).replace("  URL\n", url)
        )


def redirect_colab(
    app: Sphinx, page: str, template: str, context: dict, tree: Any
) -> None:
    """Point the Colab button at the copies."""
    for group in context.get("header_buttons", []):
        for button in group.get("buttons", []):
            if button.get("text") == "Colab":
                button["url"] = button["url"].replace(
                    "/blob/main/", f"/blob/{COLAB_BRANCH}/"
                )


def write_colab_copies(app: Sphinx, failure: Exception | None) -> None:
    """Copy each chapter to _build/colab, behind a cell that installs gsplib."""
    if failure or not REPOSITORY:
        return
    folder = Path(app.outdir).parent / COLAB_BRANCH / "book"
    folder.mkdir(parents=True, exist_ok=True)
    for chapter in Path(app.srcdir).glob("book/*.ipynb"):
        notebook = nbformat.read(chapter, as_version=4)
        install = nbformat.v4.new_code_cell(
            f"%pip install --quiet git+{REPOSITORY}"
        )
        notebook.cells.insert(0, install)
        nbformat.write(notebook, folder / chapter.name)


def setup(app: Sphinx) -> None:
    """Register with Sphinx."""
    app.connect("config-inited", configure)
    app.connect("source-read", fill_in)
    app.connect("html-page-context", redirect_colab, priority=900)
    app.connect("build-finished", write_colab_copies)
