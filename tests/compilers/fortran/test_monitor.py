import pytest

from tests.compilers.fortran.support import tape
from tests.support.command import cli

PROGRAM = tape(
    """DIMENSION K(2,2),Z(30); COMMON C; W#THIRD=1./3.; B#BITS=17; S#HALF=-.5; C=2.5; DO 1 I=1,30
    1#Z(I)=C; K(2,1)=7; I=2; CALL SHOW(K,I); CALL SHOW(K,1); END
    SUBROUTINE SHOW(L,N); DIMENSION L(2,2); PRINT 1,L(N,1); 1#FORMAT(I3)"""
)


@pytest.fixture
def debug(tmp_path):
    (tmp_path / "show.fcep").write_text(PROGRAM)
    return lambda commands, *flags: (
        cli("debug", str(tmp_path / "show.fcep"), *flags, stdin=commands.replace("; ", "\n")).out
    )


@pytest.mark.parametrize("flags", [(), ("-O0",)])
@pytest.mark.parametrize(
    ("name", "value"),
    [
        ("N", "2"),
        ("L(N,1)", "7"),
        ("L", "0, 7, 0, 0"),
        ("THIRD", "0.3333333333333333"),
        ("BITS", "000000000017"),
        ("main.half", "-0.5"),
        ("B:C", "240000000202"),
    ],
)
def test_variables_are_shown_in_their_own_modes(debug, name, value, flags):
    assert f"= {value}\n" in debug(f"break 16; continue; print {name}\n", *flags)


def test_a_variable_can_be_set_and_the_callers_are_listed(debug):
    replies = debug("break 16; continue; backtrace; set L(2,1) = 99; continue\n")
    assert "main at show.fcep:11" in replies
    assert " 99\n" in replies


def test_a_do_variable_that_is_not_kept_is_never_shown_wrong(debug):
    assert "<optimised out>" in debug("break 8; continue; print I\n")
    assert "= 1\n" in debug("break 8; continue; print I\n", "-O0")
