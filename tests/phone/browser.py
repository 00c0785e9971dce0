"""Chromium with the network off. `conftest.py` makes these fixtures known to the tests here."""

import shutil
from collections.abc import Callable, Iterator
from pathlib import Path

import pytest
from playwright.sync_api import Browser, Page, Playwright, sync_playwright

PHONE = {"width": 360, "height": 740}
_QUIET = ["--disable-gpu", "--disable-quic", "--disable-background-networking", "--disable-sync"]


def launched(playwright: Playwright) -> Browser:
    found = filter(None, map(shutil.which, ("chromium", "chromium-browser", "google-chrome")))
    program = next(found, None)
    if program is None:
        pytest.skip("The phone page is tested in Chromium, which is not on the PATH.")
    return playwright.chromium.launch(executable_path=program, args=_QUIET)


@pytest.fixture(scope="package")
def browser() -> Iterator[Browser]:
    with sync_playwright() as playwright:
        yield launched(playwright)


@pytest.fixture
def open_page(browser: Browser) -> Iterator[Callable[..., Page]]:
    """Opens a file on a new phone. Keywords are those of Playwright's `new_context`.

    The test fails if a script throws, or if the page asks anything of a network.
    """
    contexts = []
    faults = []

    def note(request) -> None:
        if not request.url.startswith(("file:", "data:", "blob:")):
            faults.append(f"The page asked for {request.url}")

    def opened(path: Path, **options) -> Page:
        context = browser.new_context(**{"viewport": PHONE, "offline": True} | options)
        contexts.append(context)
        context.set_default_timeout(10_000)
        context.on("request", note)
        context.on("weberror", lambda fault: faults.append(str(fault.error)))
        page = context.new_page()
        page.goto(path.resolve().as_uri())
        return page

    yield opened
    for context in contexts:
        context.close()
    assert not faults
