"""Historical tapes, run through the command line as their operators ran them."""

import pytest

from tests.support.command import cli
from tests.support.outside import OUTSIDE, records

TAPES = OUTSIDE / "tapes" / "edsac"


@pytest.mark.parametrize("run", records("tapes/edsac/tapes.json"))
@pytest.mark.parametrize(("timing", "key"), [("nominal", "nominal_us"), ("tank", "tank_us")])
def test_a_tape_prints_what_it_printed_on_other_emulators(run, timing, key, monkeypatch):
    monkeypatch.chdir(TAPES)
    words = ["--set", f"initial_orders={run['initial_orders']}", "--set", f"timing={timing}"]
    words += [word for action in run["actions"] for word in ("--then", action)]
    result = cli("run", run["tape"], "--machine", "edsac", "--json", "--max-steps", run["limit"] or 0, *words).json
    assert result["output"] == (TAPES / run["expected"]).read_text("utf-8")
    assert (result["instructions"], result["cycles"]) == (run["orders"], run[key])
    assert result["stop"] == {"stop": "halted", "limit": "limit", "end of tape": "waiting"}[run["end"]]
