"""The JSON listing, the profile and the trace."""

import re

import pytest

from tests.support.command import cli
from tests.support.samples import each_language, expected

COUNTDOWN = """\
      S "3" F
loop: A "1" F
      G loop F
      O bang F
      Z F
bang: B F
"""


@each_language
def test_the_json_listing_ties_code_to_its_lines(sample):
    listing = cli("list", "--json", f"sample:{sample.name}").json
    own = [row for row in listing["rows"] if row["line"]]
    assert all({"address", "word", "text", "time", "routine", "file", "line"} <= row.keys() for row in listing["rows"])
    assert {row["file"] for row in own} == {sample.source.name}
    assert all(sample.source.text().line(row["line"]).text.strip() for row in own)
    assert all(row["file"] is None for row in listing["rows"] if not row["line"])
    assert sum(region["size"] for region in listing["store_map"]) >= listing["size"]


@each_language
def test_the_listing_shows_each_line_that_has_code(sample):
    text = cli("list", f"sample:{sample.name}").out
    for number in {row["line"] for row in cli("list", "--json", f"sample:{sample.name}").json["rows"]} - {None}:
        assert f"{number:4} | {sample.source.text().line(number).text.expandtabs().rstrip()[:30]}".rstrip() in text
    assert "Store map" in text


@each_language
def test_a_profile_adds_up_to_the_run(sample):
    plain = cli("run", "--json", f"sample:{sample.name}").json
    outcome = cli("run", "--json", "--profile", f"sample:{sample.name}")
    report = outcome.json
    profile = report.pop("profile")
    assert report == plain
    for table in (profile["lines"], profile["routines"]):
        assert sum(row["cycles"] for row in table) == report["cycles"]
        assert sum(row["instructions"] for row in table) == report["instructions"]
        assert sum(row["io_seconds"] for row in table) == pytest.approx(report["io_seconds"])
    assert sum(row["cycles"] for row in profile["lines"] if row["line"]) > report["cycles"] / 2
    assert "█" in outcome.err


def test_a_profile_counts_each_line_and_keeps_devices_apart(here):
    lines = cli("run", "--json", "--profile", here("a.edsac.asm", COUNTDOWN)).json["profile"]["lines"]
    assert [(row["line"], row["instructions"], row["cycles"], row["io_seconds"]) for row in lines] == [
        (1, 1, 1500, 0),
        (2, 3, 4500, 0),
        (3, 3, 4500, 0),
        (4, 1, 151_500, 0.15),
        (5, 1, 1500, 0),
    ]


@pytest.mark.parametrize("level", [[], ["-O0"]])
def test_library_time_and_tokens_are_charged_to_the_line_that_asked(here, level):
    source = here("a.fth", ": WORK\n  KEY\n  12345 .\n  DROP ;\nWORK\n")
    report = cli("run", "--json", "--profile", source, "--input", here("key", "A"), *level).json
    waits = {row["line"]: row["io_seconds"] for row in report["profile"]["lines"]}
    assert waits[2] == 0.02
    assert waits[3] >= 6 * 0.15


def test_a_program_that_never_ends_has_a_profile_up_to_the_limit(here):
    report = cli("run", "--json", "--profile", here("a.edsac.asm", "X F\na: E a F"), "--max-steps", "50").json
    assert [(row["line"], row["instructions"]) for row in report["profile"]["lines"]] == [(1, 1), (2, 49)]


def test_an_image_is_profiled_by_address(here):
    cli("build", here("a.edsac.asm", COUNTDOWN))
    outcome = cli("run", "--json", "--profile", "a.edsac")
    assert {row["address"]: row["instructions"] for row in outcome.json["profile"]["addresses"]}[57] == 3
    assert [row["line"] for row in outcome.json["profile"]["lines"]] == [None]


def test_a_trace_gives_clock_address_instruction_change_and_line(here):
    trace = cli("run", "--trace", here("a.edsac.asm", 'A "5" F\nT 100 F\nZ F')).err
    assert [line.split() for line in trace.splitlines()] == [
        ["0", "56", "A", '"5"', "F", "acc=5", "a.edsac.asm:1"],
        ["1500", "57", "T", "100", "F", "acc=0", "[100]=5", "a.edsac.asm:2"],
        ["3000", "58", "Z", "F", "a.edsac.asm:3"],
    ]


def test_a_trace_can_be_limited(here):
    source = here("a.edsac.asm", COUNTDOWN.replace("      O bang", ".routine ending\n O bang"))
    for where, addresses in (("57-57", ["57"] * 3), ("ending", ["59", "60"])):
        assert [line.split()[1] for line in cli("run", source, "--trace-only", where).err.splitlines()] == addresses


@each_language
def test_a_trace_has_a_line_for_each_instruction_and_changes_nothing(sample):
    outcome = cli("run", "--json", "--trace", f"sample:{sample.name}", "--max-steps", "1500")
    lines = outcome.err.splitlines()
    clocks = [int(line.split()[0]) for line in lines]
    assert len(lines) == outcome.json["instructions"]
    assert clocks == sorted(clocks)
    assert re.search(rf"{re.escape(sample.source.name)}:\d+$", outcome.err, re.MULTILINE)
    assert outcome.json == cli("run", "--json", f"sample:{sample.name}", "--max-steps", "1500").json
    assert outcome.json["stop"] == "limit" or outcome.json["output"] == expected(sample)


@each_language
@pytest.mark.parametrize("level", [[], ["-O0"]])
def test_a_profile_is_the_same_taken_an_instruction_at_a_time(sample, level):
    words = ["run", "--json", "--profile", f"sample:{sample.name}", "--max-steps", "3000", *level]
    assert cli(*words).json == cli(*words, "--trace").json
