"""A headless Chromium that can reach nothing but this machine."""

import os
import shutil
from collections.abc import Iterator
from contextlib import contextmanager

from playwright.sync_api import Browser, sync_playwright

BROWSERS = (
    "chromium",
    "chromium-browser",
    "google-chrome",
    "/Applications/Google Chrome.app/Contents/MacOS/Google Chrome",
    r"C:\Program Files\Google\Chrome\Application\chrome.exe",
)
NOT_FOUND = "found no Chromium or Chrome; put one on PATH or name it in LSCBM_BROWSER"


def find_chromium() -> str | None:
    names = (os.environ.get("LSCBM_BROWSER", ""), *BROWSERS)
    return next(filter(None, map(shutil.which, names)), None)


@contextmanager
def launch(path: str) -> Iterator[Browser]:
    offline = "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=path, args=[offline])
        yield browser
        browser.close()
