"""Runs the examples in the README and the manual.

A block whose info string has `file=NAME` is saved under that name. A `console` block holds `$ paleocc ...`
lines, each followed by its output, in which a line `...` stands for any lines. A `pycon` block is a doctest.
"""

import doctest
import re
import shlex

import pytest

from tests.support.command import cli
from tests.support.outside import ROOT

PAGES = sorted([*ROOT.glob("*.md"), *(ROOT / "docs").rglob("*.md")])
every_page = pytest.mark.parametrize("page", PAGES, ids=lambda page: page.relative_to(ROOT).as_posix())

BLOCK = re.compile(r"^```([^\n]*)\n(.*?)^```$", re.MULTILINE | re.DOTALL)


def matches(shown, actual):
    pattern = "".join(r"(?:.*\n)*?" if line == "..." else re.escape(line.rstrip()) + r"\n" for line in shown)
    return re.fullmatch(pattern, "".join(line.rstrip() + "\n" for line in actual.splitlines()))


def run_console(block):
    for exchange in re.split(r"^\$ ", block, flags=re.MULTILINE)[1:]:
        command, *shown = exchange.splitlines()
        words, typed = shlex.split(command, comments=True), ""
        if words[-2:-1] == ["<"]:
            with open(words[-1], encoding="utf-8") as stream:
                words, typed = words[:-2], stream.read()
        assert words[0] == "paleocc", command
        outcome = cli(*words[1:], stdin=typed)
        assert matches(shown, outcome.out + outcome.err), f"$ {command}\n{outcome.out}{outcome.err}"


@every_page
def test_the_examples_do_what_the_page_shows(page, here):
    names = {}
    for info, block in BLOCK.findall(page.read_text("utf-8")):
        if name := re.search(r"file=(\S+)", info):
            here(name[1], block)
        elif info == "console":
            run_console(block)
        elif info == "pycon":
            example = doctest.DocTestParser().get_doctest(block, names, page.name, None, 0)
            assert not doctest.DocTestRunner(optionflags=doctest.ELLIPSIS).run(example, clear_globs=False).failed
            names = example.globs


@every_page
def test_the_links_lead_somewhere(page):
    for path, anchor in re.findall(r"\]\((?!https?:)([^)#]*)#?([^)]*)\)", BLOCK.sub("", page.read_text("utf-8"))):
        target = page.parent / path if path else page
        assert target.exists(), path
        if anchor:
            headings = re.findall(r"^#+ (.*)", target.read_text("utf-8"), re.MULTILINE)
            assert anchor in [re.sub(r"[^\w -]", "", each).lower().replace(" ", "-") for each in headings], anchor
