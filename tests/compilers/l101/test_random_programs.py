from decimal import Decimal

import pytest
from hypothesis import given

from tests.compilers.l101.programs import cases
from tests.compilers.l101.reference import UNKNOWN, Interpreter, printed_lines
from tests.support.agreement import agree, campaign
from tests.support.outside import OUTSIDE, records

TOO_BIG = ("store-full", "steps-over-variable", "no-free-register", "too-many-jumps")


@pytest.mark.parametrize("case", records("cases/l101/cases.json"))
def test_the_reference_prints_what_was_recorded(case):
    folder = OUTSIDE / "cases/l101"
    if not case["expected"] or not (entries := (folder / case["input"]).read_text("utf-8").splitlines()):
        pytest.skip("this case is not run")
    text = (folder / case["source"]).read_text("utf-8")
    reference = Interpreter(text, int(case["settings"]["decimals"])).run(entries)
    recorded = (folder / case["expected"]).read_text("utf-8").splitlines()
    assert [line and line[0] for line in reference.printed] == [Decimal(line) if line else None for line in recorded]
    assert reference.red == bool(case["error"])


@campaign
@given(cases)
def test_every_translation_agrees_with_the_reference(case):
    reference = case.reference
    options = {"input": "\n".join(case.entries), "settings": {"decimals": case.wheel}, "may_not_fit": TOO_BIG}
    result = agree("l101", case.text, reference.printed, faults=reference.red, view=printed_lines, **options)
    if "PRINT" not in case.text:
        known = {name: value for name, value in reference.values.items() if value is not UNKNOWN}
        assert {name: Decimal(result.state[name]) for name in known} == known, case.text
