import pytest
from hypothesis import assume, given

from tests.compilers.forth.programs import KEYS, programs
from tests.compilers.forth.reference import Interpreter, TooLong
from tests.support.agreement import agree, campaign
from tests.support.outside import OUTSIDE, records

# A nearly full store leaves 32 cells for the stacks, and the built-in words need some of those.
_ROOM = 25


@pytest.mark.parametrize("case", [case for case in records("cases/forth/cases.json") if case.values[0]["expected"]])
def test_the_reference_prints_what_was_recorded(case):
    def read(name):
        return (OUTSIDE / "cases" / "forth" / name).read_text("utf-8") if name else ""

    interpreter = Interpreter(read(case.get("input")), (case.get("settings") or {}).get("dialect", "ordinary"))
    assert interpreter.run(read(case["source"])) == (read(case["expected"]), bool(case["error"]))


@campaign
@given(programs())
def test_every_translation_agrees_with_the_reference(text):
    interpreter = Interpreter(KEYS, steps=5000)
    try:
        expected, faults = interpreter.run(text)
    except TooLong:
        assume(False)
    assume(interpreter.deepest <= _ROOM)
    agree("forth", text, expected, input=KEYS, faults=faults)
