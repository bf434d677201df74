from tests.support.command import cli

PROGRAM = """*DEF,N,5;*DEF,W,*BIN,-1;;*DEF,INNER,<
[~1:*N;]>;*DEF,OUTER,<
*INNER,~1,unused;>;
*OUTER,x,*DEF,T,temporary;;>"""


def debug(tmp_path, *commands):
    (tmp_path / "a.fred").write_text(PROGRAM)
    return cli("debug", tmp_path / "a.fred", stdin="\n".join(commands)).out


def test_definitions_and_parameters_are_shown(tmp_path):
    out = debug(tmp_path, "break INNER", "continue", *(f"print {name}" for name in ("T", "W", "~1", "~2", "DEF")))
    for shown in ("<temporary>", "<*BIN,-1;>", "<x>", "<optimised out>", "built in"):
        assert shown in out


def test_the_backtrace_has_each_call(tmp_path):
    out = debug(tmp_path, "break INNER", "continue", "backtrace")
    assert out.rindex("a.fred:3") < out.rindex("a.fred:4")


def test_a_number_can_be_set(tmp_path):
    assert "[x:42]" in debug(tmp_path, "break INNER", "continue", "set N = 42", "continue")


def test_the_listing_shows_each_body_beside_its_code(tmp_path):
    (tmp_path / "a.fred").write_text(PROGRAM)
    rows = cli("list", tmp_path / "a.fred", "--json").json["rows"]
    assert {row["line"] for row in rows if row["routine"] == "*OUTER"} == {2, 3}
    assert any(row["note"] == "*INNER,~1,unused;" and row["line"] == 3 for row in rows)
