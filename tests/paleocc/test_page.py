"""The web page: its text, and its behaviour in Chromium where there is one."""

import json
import os
import re
import shutil
from pathlib import Path

import pytest

from tests.support.command import cli
from tests.support.samples import each_language, every_sample, expected, session_of

HOSTILE = "</script><img src=x onerror=alert(1)>"


@pytest.fixture(scope="module")
def browser():
    path = next(filter(None, map(shutil.which, ("chromium", "chromium-browser", "google-chrome"))), None)
    if os.environ.get("PALEOCC_NEEDS_BROWSER"):
        from playwright import sync_api
    elif path:
        sync_api = pytest.importorskip("playwright.sync_api")
    else:
        pytest.skip("there is no Chromium on the path")
    quiet = ["--disable-background-networking", "--disable-component-update", "--disable-sync", "--disable-quic"]
    with sync_api.sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=path, args=quiet)


@pytest.fixture
def visit(browser, here):
    """Writes and opens a page. It must make no request of its own and log nothing."""
    context, troubles = browser.new_context(), []

    def open_page(*words):
        assert cli("list", *words, "--html", "page.html").status == 0
        page, address = context.new_page(), Path("page.html").resolve().as_uri()
        for event in ("console", "pageerror", "dialog"):
            page.on(event, lambda trouble: troubles.append(trouble))
        page.on("request", lambda request: request.url == address or troubles.append(request))
        page.goto(address)
        return page

    yield open_page
    context.close()
    assert not troubles


def recording(*words):
    assert cli("list", *words, "--html", "page.html").status == 0
    return json.loads(re.search(r'application/json">(.*)</script>', Path("page.html").read_text("utf-8"))[1])


@each_language
def test_the_replay_ends_where_the_run_does(sample, here):
    replay, report = recording(f"sample:{sample.name}"), cli("run", "--json", f"sample:{sample.name}").json
    assert (replay["frames"][0]["count"], replay["frames"][-1]["count"]) == (0, report["instructions"])
    assert replay["printing"][: replay["frames"][-1]["printed"]] == expected(sample)
    assert len(replay["frames"][0]["cells"]) == sum(panel["rows"] for panel in replay["panels"]) > 0


@every_sample
def test_the_panels_keep_their_shape_through_a_run(sample):
    session = session_of(f"sample:{sample.name}")

    def shapes():
        return [(panel.title, len(panel.rows), panel.bits) for panel in session.run.machine.panels()]

    at_first = shapes()
    while not session.run.stop:
        session.advance()
    assert shapes() == at_first


@pytest.mark.parametrize(
    ("text", "stop"), [("1 . KEY 0 AND 5 SWAP / .", "fault"), (": A BEGIN AGAIN ; 1 . A", "limit")]
)
def test_a_program_that_faults_or_never_ends_gets_its_page(here, text, stop):
    replay = recording(here("a.fth", text), "--input", here("key", "1"), "--max-steps", "9000")
    assert replay["printing"] == "1\n"
    assert f"<dd>{stop}</dd>" in Path("page.html").read_text("utf-8")


def test_an_image_gets_a_page_by_address(here):
    cli("build", "sample:hello")
    assert recording("hello.edsac")["printing"] == cli("run", "sample:hello").out
    assert 'id="source"' not in Path("page.html").read_text("utf-8")


@each_language
def test_pointing_and_replaying(sample, visit):
    page = visit(f"sample:{sample.name}")
    instruction = page.locator("#code .row[data-line]").first
    line = page.locator(f'#source .row[data-line="{instruction.get_attribute("data-line")}"]')
    instruction.hover()
    assert "lit" in line.get_attribute("class")
    assert instruction.get_attribute("data-about") in page.text_content("#about")
    page.locator("#source .row:not(.lit)").first.hover()
    assert "lit" not in instruction.get_attribute("class")
    line.hover()
    assert "lit" in instruction.get_attribute("class")

    assert page.text_content("#paper") == expected(sample)
    machine = page.locator("#panels").screenshot()
    page.locator("#slider").press("Home")
    assert page.text_content("#paper") == ""
    assert page.text_content("#when").startswith("0 instructions")
    assert page.locator("#panels").screenshot() != machine

    page.set_viewport_size({"width": 360, "height": 740})
    assert page.evaluate("document.documentElement.scrollWidth") <= 360


def test_the_keyboard_reaches_the_code_and_the_theme(visit, here):
    page = visit(here("a.edsac.asm", 'A "5" F\nT 100 F\nZ F'))
    page.locator("#code").press("ArrowDown")
    page.locator("#code").press("ArrowDown")
    assert "Store the accumulator in the short word at 100, and clear" in page.text_content("#about")
    assert "1.5 ms" in page.text_content("#about")
    assert "T 100 F" in page.text_content("#source .lit")
    ground = "getComputedStyle(document.body).backgroundColor"
    light = page.evaluate(ground)
    page.locator("#theme").press("Enter")
    assert page.evaluate(ground) != light


def test_what_a_user_wrote_stays_text(visit, here):
    name = "a&amp;b.fred" if os.name == "nt" else "<img src=x onerror=alert(2)>.fred"
    page = visit(here(name, f"<{HOSTILE}>\n>"))
    assert page.text_content("h1") == name
    assert HOSTILE in page.text_content("#source")
    assert page.text_content("#paper") == f"{HOSTILE}\n"
    assert page.locator("img").count() == 0
