"""A real Chromium, for the tests of every page."""

import collections
import os
import shutil

import pytest

BROWSERS = ("chromium", "chromium-browser", "google-chrome", "chrome")
Sheet = collections.namedtuple("Sheet", "text pixels")


@pytest.fixture(scope="module")
def browser():
    from playwright.sync_api import expect, sync_playwright

    path = next(filter(None, map(shutil.which, BROWSERS)), None)
    if path is None and os.environ.get("CI", "").lower() in ("", "0", "false"):
        pytest.skip(f"the tests of pages need a browser on PATH: {', '.join(BROWSERS)}")
    assert path, "CI must drive the pages: install Chromium"
    expect.set_options(timeout=30_000)  # a busy machine draws slowly
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=path)


@pytest.fixture(scope="session")
def printed():
    """Print a page on A4, with the browser's defaults, and give each sheet's text and its picture."""
    from pypdfium2 import PdfDocument

    def sheets(page):
        return [
            Sheet(
                each.get_textpage().get_text_range(),
                each.render(rev_byteorder=True).to_numpy()[..., :3].copy(),
            )
            for each in PdfDocument(page.pdf(format="A4"))
        ]

    return sheets
