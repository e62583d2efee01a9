"""The built site, served on localhost and read in Chromium."""

import os
import shutil
import subprocess
import sys
import threading
from functools import cache, partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path
from urllib.parse import unquote, urlsplit

import nbformat
import pytest
from playwright.sync_api import expect, sync_playwright

ROOT = Path(__file__).parents[2]
SITE = ROOT / "_build/html"
PAGES = sorted(p.stem for p in (ROOT / "book").iterdir() if p.suffix in (".ipynb", ".md"))
PHONE = {"width": 375, "height": 700}


class QuietHandler(SimpleHTTPRequestHandler):
    def log_message(self, *arguments):
        pass


@pytest.fixture(scope="module")
def origin():
    with ThreadingHTTPServer(("127.0.0.1", 0), partial(QuietHandler, directory=SITE)) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        yield f"http://127.0.0.1:{server.server_port}"
        server.shutdown()


@pytest.fixture(scope="module")
def browser():
    with sync_playwright() as playwright:
        path = shutil.which(os.environ.get("CHROMIUM", "chromium"))
        yield playwright.chromium.launch(executable_path=path)


@pytest.fixture
def page(browser, origin):
    """A page that fails its test on a foreign request, a missing file or a script error."""
    page, faults = browser.new_page(base_url=origin), []

    def refuse(route):
        faults.append(route.request.url)
        route.abort()

    page.route(lambda url: not url.startswith(f"{origin}/"), refuse)
    page.on("response", lambda reply: reply.status >= 400 and faults.append(reply.url))
    page.on("pageerror", lambda error: faults.append(error.message))
    yield page
    page.close()
    assert faults == []


@cache
def contents(path):
    return (SITE / unquote(path).lstrip("/")).read_bytes()


@pytest.mark.parametrize("name", PAGES)
def test_page(name, page, origin):
    page.goto(f"/book/{name}.html", wait_until="networkidle")
    expect(page.locator("article .math:not(:has(mjx-container))")).to_have_count(0)
    expect(page.locator("mjx-merror, mjx-mtext[style*='red']")).to_have_count(0)
    expect(page.locator("article :is(p, td, dt, h1, h2, h3)", has_text="$")).to_have_count(0)
    for width, alt in page.evaluate(
        "[...document.querySelectorAll('article img')].map(i => [i.naturalWidth, i.alt])"
    ):
        assert width
        assert " " in alt  # the default is the file's name
    for link in page.evaluate("[...document.links].map(a => a.href)"):
        if link.startswith(origin):
            target = urlsplit(link)
            html = contents(target.path)
            assert not target.fragment or f'id="{unquote(target.fragment)}"'.encode() in html, (
                link
            )
    page.set_viewport_size(PHONE)
    page.wait_for_function("document.documentElement.scrollWidth <= innerWidth")


def test_search(page):
    page.goto("/search.html?q=Vandermonde")
    expect(page.locator("#search-results a[href*='book/companion.html']").first).to_be_visible()


def test_the_phone_menu_opens(page):
    page.set_viewport_size(PHONE)
    page.goto("/")
    page.wait_for_url("**/book/index.html")
    link = page.locator(".bd-sidebar-primary a[href='ladder.html']")
    expect(link).not_to_be_in_viewport()
    page.locator(".bd-header-article .primary-toggle").click()
    link.click()
    expect(page.locator("article h1")).to_contain_text("The directed ladder")


def test_a_chapter_can_be_downloaded(page):
    page.goto("/book/ladder.html")
    link = page.locator("a.btn-download-source-button").evaluate("a => a.href")
    assert contents(urlsplit(link).path) == (ROOT / "book/ladder.ipynb").read_bytes()


@pytest.mark.parametrize("address", ["", "https://github.com/OWNER/NAME"])
def test_launch_buttons_follow_the_one_setting(address, tmp_path):
    config = tmp_path / "config.yml"
    text = (ROOT / "_config.yml").read_text()
    text = text.replace("execute_notebooks: force", "execute_notebooks: 'off'")
    config.write_text(text.replace("book/_", f"{ROOT.as_posix()}/book/_"))
    build = [Path(sys.executable).with_name("jupyter-book"), "build", ROOT, "--config", config]
    environment = {**os.environ, "BOOK_REPOSITORY_URL": address}
    subprocess.run([*build, "--path-output", tmp_path], env=environment, check=True)
    chapter, cite = (
        (tmp_path / f"_build/html/book/{n}.html").read_text() for n in ("dct", "cite")
    )
    if address:
        assert (
            "https://mybinder.org/v2/gh/OWNER/NAME/main?urlpath=lab/tree/book/dct.ipynb"
            in chapter
        )
        assert (
            "colab.research.google.com/github/OWNER/NAME/blob/colab/book/dct.ipynb" in chapter
        )
        assert "{" + address + "}" in cite
        copy = nbformat.read(tmp_path / "_build/colab/book/dct.ipynb", 4)
        assert copy.cells[0].source.endswith(f"git+{address}")
    else:
        assert not any(word in chapter + cite for word in ("mybinder", "colab", "github.com"))
