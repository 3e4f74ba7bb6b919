"""Opening a page in a real Chromium, which can reach nothing beyond loopback."""

import os
import shutil
from contextlib import contextmanager

import pytest

LAPTOP, PHONE = (1366, 800), (390, 800)
_NAMES = ("chromium", "chromium-browser", "google-chrome", "google-chrome-stable")
_OFFLINE = [
    "--disable-gpu",
    "--disable-quic",
    "--no-first-run",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
    "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
]


def find_chromium():
    return os.environ.get("CHROMIUM") or next(filter(None, map(shutil.which, _NAMES)), None)


@contextmanager
def chromium():
    from playwright.sync_api import sync_playwright

    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=find_chromium(), args=_OFFLINE)
        try:
            yield browser
        finally:
            browser.close()


def visit(browser, path, faults, size=LAPTOP, fragment="", **options):
    """A page showing a file or an address. Errors, dialogs and other requests go to `faults`."""
    address = path if isinstance(path, str) else path.resolve().as_uri()
    page = browser.new_page(viewport={"width": size[0], "height": size[1]}, **options)
    page.set_default_timeout(60_000)

    def on_request(request):
        if not request.url.startswith((address, "data:", "blob:")):
            faults.append(f"requested {request.url}")

    def on_console(message):
        # The editor answers a refused edit with an error status, and says so on the page.
        if message.type == "error" and "status of 409" not in message.text:
            faults.append(message.text)

    def on_dialog(dialog):
        faults.append(f"dialog: {dialog.message}")
        dialog.dismiss()

    page.on("request", on_request)
    page.on("console", on_console)
    page.on("dialog", on_dialog)
    page.on("pageerror", lambda error: faults.append(str(error)))
    page.goto(address + fragment)
    return page


# Not for the whole session: Playwright keeps an event loop running in the main thread.
@pytest.fixture(scope="module")
def browser():
    pytest.importorskip("playwright")
    if not find_chromium():
        pytest.skip("Chromium is not on PATH, and CHROMIUM does not name it")
    with chromium() as started:
        yield started


@pytest.fixture
def open_page(browser):
    """`open_page(path, size=LAPTOP, fragment="")`. Any fault on a page fails the test."""
    faults = []
    yield lambda path, *given, **options: visit(browser, path, faults, *given, **options)
    for context in browser.contexts:
        context.close()
    assert not faults
