from pathlib import Path

import pytest

import paleocc


def test_the_exported_names():
    assert set(paleocc.__all__) >= {"compile", "load", "Program", "Result", "Console", "CompileError", "UsageError"}
    assert all(hasattr(paleocc, name) for name in paleocc.__all__)


def test_one_program_runs_on_many_inputs(here):
    program = paleocc.compile("KEY KEY + .", language="forth")
    inputs = ["12", ["3", "4"], b"\5\6", Path(here("tape", "78"))]
    assert [program.run(input=each).output for each in inputs] == ["3\n", "7\n", "11\n", "15\n"]
    assert (program.language, program.machine) == ("forth", "edsac")


def test_settings_may_be_given_for_one_run():
    program = paleocc.compile("X F\nZ F", machine="edsac")
    assert program.run().cycles == 3000
    assert program.run(settings={"timing": "tank"}).cycles % 36 == 0
    with pytest.raises(paleocc.UsageError, match="nominal, tank"):
        program.run(settings={"timing": "slow"})


def test_a_refusal_carries_its_diagnostics():
    with pytest.raises(paleocc.CompileError) as refusal:
        paleocc.compile("1 FROB\n2 TWIDDLE", language="forth", name="a.fth")
    assert [(each.file, each.line, each.column) for each in refusal.value.diagnostics] == [
        ("a.fth", 1, 3),
        ("a.fth", 2, 3),
    ]
    assert str(refusal.value).startswith("a.fth:1:3: error[")


def test_a_machine_can_be_stepped():
    machine = paleocc.compile('A "5" F\nT 100 F\nZ F', machine="edsac").boot()
    assert machine.step()
    assert (machine.registers["acc"], machine.clock, machine.store[100], machine.stop) == (5, 1500, 0, None)
    assert not machine.step(10)
    assert (machine.registers["acc"], machine.instructions, machine.store[100], machine.stop) == (0, 3, 5, "halted")


def test_a_saved_program_loads_again(here):
    paleocc.compile("6 7 * .", language="forth").save("answer.tap")
    assert paleocc.load("answer.tap").run().output == "42\n"
