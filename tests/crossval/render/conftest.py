"""Pages in headless Chromium. Every visit also demands a silent console and no request."""

import pytest
from playwright.sync_api import sync_playwright

from tests.awkward import awkward_run

QUIET = ["--disable-background-networking", "--disable-component-update", "--disable-quic", "--disable-gpu"]


@pytest.fixture(scope="module", autouse=True)
def one_look_at_a_failure():
    """These solvers fail the same way every time, and each further look starts a process."""
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr("crossval.campaign.reproduction.CONFIRMATIONS", 1)
        yield


@pytest.fixture(scope="session")
def awkward_folder(tmp_path_factory):
    folder = tmp_path_factory.mktemp("awkward")
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr("crossval.campaign.reproduction.CONFIRMATIONS", 1)
        awkward_run(folder)
    return folder


@pytest.fixture(scope="module")
def browser(program):
    path = program("chromium", "chromium-browser", "google-chrome")
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=path, args=QUIET)


@pytest.fixture(scope="module")
def idle_pages():
    """A new page starts a process, which takes longer than most tests. So a module's tests hand theirs on."""
    return []


@pytest.fixture
def visit(browser, idle_pages):
    trouble, pages = [], []

    def open_page(path, width=1100):
        page = idle_pages.pop() if idle_pages else browser.new_page()
        listeners = {
            "console": lambda message: trouble.append(message.text),
            "pageerror": lambda error: trouble.append(error),
            "dialog": lambda dialog: trouble.append(dialog.message),
            "request": lambda request: request.url == path.as_uri() or trouble.append(request.url),
        }
        for event, listener in listeners.items():
            page.on(event, listener)
        pages.append((page, listeners))
        page.set_viewport_size({"width": width, "height": 800})
        page.goto(path.as_uri())
        return page

    yield open_page
    for page, listeners in pages:
        assert page.evaluate("document.documentElement.scrollWidth <= innerWidth")
        for event, listener in listeners.items():
            page.remove_listener(event, listener)
        page.goto("about:blank")  # else a visit to the same file would be a reload, which keeps the controls
        idle_pages.append(page)
    assert trouble == []


@pytest.fixture
def leave_and_go_back():
    """Playwright has no cache of whole pages, so the page is loaded again and the browser restores its controls."""

    def go(page):
        page.goto("about:blank")
        page.go_back()

    return go
