import tomllib

import pytest

from tests.compilers.l101.reference import Interpreter, printed_lines
from tests.compilers.l101.running import printed, run, steps
from tests.support.command import cli
from tests.support.outside import ROOT

ABC = "SHORT a IN B, b IN B/, c IN C; start ON V: INPUT -> a; INPUT -> b; INPUT -> c; "
SAMPLES = tomllib.loads((ROOT / "samples/l101/samples.toml").read_text("utf-8"))


@pytest.mark.parametrize(
    ("expression", "value"),
    [
        ("a + b * c", "10.75"),
        ("(a + b) * c", "3.25"),
        ("a - a / b", "6.67"),
        ("a / b * b", "9.99"),
        ("a % b", "0.01"),
        ("1 - -2", "3.00"),
        ("SQ a * b", "300.00"),
        ("NEG a + b", "-7.00"),
        ("c + SQ b", "9.25"),
        ("(a + b) * (b - c) - (a - b) / (c + c)", "21.75"),
        ("INV b", "0.33"),
        ("SQRT NEG a", "3.16"),
        ("INT (c - a)", "-9.00"),
        ("DEC (c - a)", "-0.75"),
        ("ABS (c - a)", "9.75"),
        ("1.50 * .5", "0.75"),
        ("1 - A", "-6.00"),
        ("A * A - A / (A - b)", "47.25"),
        ("INPUT - INPUT * INPUT", "-26.00"),
        ("INPUT / A", "0.57"),
    ],
)
def test_expressions(expression, value):
    assert printed(f"{ABC} =7; ={expression}; PRINT A;", "V,10,3,0.25,4,5,6", decimals=2) == value


@pytest.mark.parametrize(
    ("body", "lines"),
    [
        ("=5; += a; -= 1; *= A; /= b; %= 10; PRINT A;", "5"),
        ("=9; a <-> A + 1; PRINT A, a; 4 -> a; PRINT A, a;", "10 10 10 4"),
        ("IF =a - b THEN PRINT 1; ELSE PRINT 2; END IF =b - b THEN PRINT 3; ELSE PRINT 4; END", "1 4"),
        ("IF b <-> 0 THEN PRINT A, b; END", "3 0"),
        ("FOR 1 -> c; =c - b; c <-> c + 1 DO PRINT c; END PRINT A;", "1 2 3 1"),
        ("=-2; UNTIL =A DO PRINT A; += 1; END", "-2 -1 0"),
        ("=b; DO PRINT A; WHILE -= 1 END", "3 2 1"),
        ("FOR 0 -> c; =0; c <-> c + 1 DO IF =c % 2 THEN CONTINUE; END IF =c - 4 THEN BREAK; END PRINT c; END", "0 2 4"),
        ("GOTO inside; DO PRINT 0; inside: PRINT b; b <-> b - 1; WHILE =b - 1 END", "3 0 2"),
    ],
)
def test_statements(body, lines):
    assert printed(ABC + body, "V,10,3,0") == lines


@pytest.mark.parametrize(
    ("text", "keys", "lines"),
    [
        ("=23; %= 7; PRINT A;", "S", "2"),
        ("go ON V: IF =INPUT THEN IF =INPUT THEN GOTO go; END PRINT 1; END PRINT 2; GOTO go;", "V,1,0,0", "1 2 2"),
        ("one ON V: PRINT 1; GOTO two; two ON W: PRINT 2;", "V,W", "1 2 2"),
        ("go ON V: IF =INPUT ELSE PRINT 1; GOTO done; END PRINT 2; GOTO done; done: PRINT 3;", "V,0,V,1", "1 3 2 3"),
        ("FOR =1; =A - 3; GOTO done DO PRINT A; END PRINT 5; done: PRINT 9;", "S", "-2 9"),
        ("IF =INPUT THEN GOTO out; kept: PRINT 1; GOTO out; END GOTO kept; out:", "S,0", "1"),
        ("=INT 7.9; PRINT A;", "S", "7"),
    ],
)
def test_programs_that_the_original_compiler_gets_wrong(text, keys, lines):
    assert printed(text, keys) == lines


def test_keywords_need_no_spaces():
    assert printed("SHORTx INB;go ONV:INPUT->x;/* c */=SQx/2;PRINTA;// end", "V,6") == "18"


def test_a_program_that_prints_nothing_shows_its_variables():
    assert run("=1+2;").state == {"A": "3"}
    text = "SHORT x IN B/; =3; +=5; *= INPUT; 42 -> x; x <-> SQ(x) * 5;"
    assert run(text, "S,2").state == {"A": "42", "x": "8820"}
    assert run(text, "S").state == {"A": "8", "x": "0"}
    assert run("LONG e IN E; SHORT x IN F, y IN F/; =SQRT 4;").state == {"A": "2", "e": "0", "x": "0", "y": "0"}
    assert run("PRINT 1;").state == {}


def test_an_empty_program_is_a_card(tmp_path):
    (tmp_path / "none.l101").write_text("")
    for name in ("none.P101", "none.666", "none.pmc"):
        assert cli("build", tmp_path / "none.l101", "-o", tmp_path / name).status == 0
        assert cli("run", tmp_path / name, "--json").json["stop"] == "halted"


def test_a_program_may_begin_with_a_jump():
    assert printed("GOTO b; a: PRINT 1; GOTO c; b: PRINT 2; GOTO a; c:", "S") == "2 1"
    assert printed("GOTO done; more ON W: PRINT 1; =INPUT; GOTO more; done:", "S,W") == "1"


def test_the_plain_code_follows_the_source():
    text = "SHORT x IN B/; go ON V: INPUT -> x; IF =x - 1 THEN =SQRT x; ELSE =NEG x; END PRINT A; GOTO go;"
    assert steps(text, optimise=False) == "AV S B/↑ B/↓ A/↑ D/↓ - /V A* B/- CV A/V B/√ BV A◇ V"


def test_the_red_light_names_its_statement():
    fault = run("SHORT x IN B/;\ngo ON V:\n7 -> x;\nagain: PRINT x;\n  x <-> x * 1000;\nGOTO again;").diagnostics[-1]
    assert (fault.code, fault.line, fault.column) == ("register-overflow", 5, 3)
    assert "7000000000000" in fault.message


@pytest.mark.parametrize("name", SAMPLES)
def test_the_samples_print_what_the_reference_does(name):
    folder, sample = ROOT / "samples/l101", SAMPLES[name]
    entries = (folder / sample["input"]).read_text("utf-8").split() if "input" in sample else ["V"]
    reference = Interpreter(
        (folder / f"{name}.l101").read_text("utf-8"), int(sample.get("settings", {}).get("decimals", 0))
    )
    assert printed_lines((folder / f"{name}.out").read_text("utf-8")) == reference.run(entries).printed
