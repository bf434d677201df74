"""What a user sees at a terminal, on a pseudo-terminal."""

import pytest

from tests.support.terminal import terminal


def test_a_machine_that_wants_input_asks_and_a_wrong_key_costs_nothing(here):
    with terminal("run", here("a.fth", '." DIGIT?" KEY DUP * . CR')) as user:
        user.expect("DIGIT?")
        user.expect("> ")
        user.type("{\n")
        user.expect("perforator")
        user.expect("keys> ")
        user.type("7\n")
        user.expect("49")


def test_a_long_run_shows_progress(here):
    with terminal("run", here("a.fth", ": SPIN BEGIN AGAIN ; SPIN"), "--max-steps", "0") as user:
        user.expect(" instructions, ")


@pytest.mark.parametrize("environment", [{}, {"NO_COLOR": "1"}])
def test_colour_is_ours_alone(here, environment):
    with terminal("check", here("[bold].fth", "[bold]\x1b[41m\n1 FROB"), **environment) as user:
        user.expect("FROB")
    assert b"[bold]\xe2\x90\x9b[41m" in user.screen
    assert b"[bold].fth" in user.screen
    assert b"\x1b[41m" not in user.screen
    assert (b"\x1b[" in user.screen) == (not environment)


def test_printed_escape_codes_are_shown_and_not_obeyed(here):
    with terminal("run", here("a.fred", "*BIN,27;[41mEND\n>")) as user:
        user.expect("END")
    assert b"\x1b" not in user.screen


def test_a_console_that_is_not_utf8_gets_what_it_can_show(here):
    with terminal("run", "sample:hello", "--profile", PYTHONIOENCODING="ascii") as user:
        user.expect("in all")
    assert b"Traceback" not in user.screen
