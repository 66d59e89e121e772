"""A real Chromium, for the tests of every page."""

import os
import shutil

import pytest

BROWSERS = ("chromium", "chromium-browser", "google-chrome", "chrome")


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
