"""Take the README's picture of the workbench, with Chromium: python docs/draw_workbench.py"""

import shutil
import subprocess
import sys
from pathlib import Path

from playwright.sync_api import sync_playwright

command = [sys.executable, "-m", "flexura", "serve", "--no-browser", "--port", "0", "--lang", "en"]
with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as server, sync_playwright() as playwright:
    try:
        browser = playwright.chromium.launch(executable_path=shutil.which("chromium"))
        page = browser.new_page(viewport={"width": 1366, "height": 740}, device_scale_factor=1.5)
        page.goto(next(word for word in server.stdout.readline().split() if word.startswith("http")))
        page.wait_for_selector("body[data-state=ready]", timeout=200_000)
        page.get_by_role("textbox", name="Diameter").first.fill("12.5")
        page.wait_for_selector("body[data-state=ready]")
        page.get_by_role("textbox", name="Spacing").focus()
        page.get_by_role("textbox", name="Diameter").first.fill("16")
        page.wait_for_selector("body[data-state=ready]")
        page.screenshot(path=Path(__file__).parent / "images" / "workbench.png")
    finally:
        server.terminate()
