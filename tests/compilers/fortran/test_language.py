"""What programs print. Each expected value is worked out from the manual, not from the compiler."""

import pytest

import paleocc
from tests.compilers.fortran.support import both_levels, printed, run, tape

INTEGERS = "; 99#FORMAT(8I12)"


@pytest.mark.parametrize(
    ("statements", "values"),
    [
        ("I=2**3**2; J=-2**2; K=7/2*2.; L=2.*7/2; PRINT 99,I,J,K,L", [64, -4, 6, 7]),
        ("READ 0,M,N; I=M/N; J=XMODF(M,N); K=M/4; L=XMODF(M,4); PRINT 99,I,J,K,L", [-3, -1, -1, -3]),
        ("READ 0,M,N; I=N**M; J=(N-3)**M; K=M**0; L=M**(N+1); PRINT 99,I,J,K,L", [0, -1, 1, -343]),
        (
            "READ 0,M,N; I=XSIGNF(N,M); J=XDIMF(N,M); K=XMIN0F(3,M,N); L=XMAX1F(.5,2.9); PRINT 99,I,J,K,L",
            [-2, 9, -7, 2],
        ),
        ("I=2**34; I=I+I; J=I-1; PRINT 99,I,J", [-(2**35), 2**35 - 1]),
        ("DO 1 I=5,1; 1#N=N+1; DO 2 J=1,10,4; 2#CONTINUE; PRINT 99,N,I,J", [1, 6, 13]),
        ("N=4; DO 1 I=1,N; N=2; 1#M=M+I; PRINT 99,M", [10]),
        ("DO 10 I=1.5; I=DO10I*2.; PRINT 99,I", [3]),
        ("ASSIGN 2 TO K; GO TO K,(1,2); 1#N=5; 2#N=N+1; GO TO (3,1),N; 3#PRINT 99,N", [1]),
        ("SENSE LIGHT 2; DO 2 I=1,2; IF(SENSE LIGHT 2)1,2; 1#N=N+1; 2#CONTINUE; PAUSE 7; PRINT 99,N", [1]),
        ("I=2**34; J=-I-I; IF(I-J)1,1,2; 1#N=1; 2#PRINT 99,N", [0]),
        ("DIMENSION K(2,3); EQUIVALENCE (K(4),L); K(2,2)=7; PRINT 99,L,K(4)", [7, 7]),
        ("B#X=-70*77+100; I=B:X; PRINT 99,I", [0o107]),
        ("W#X=1.E100; Y=W:X; IF ACCUMULATOR OVERFLOW 1,2; 1#I=B:Y; 2#PRINT 99,I", [2**35 - 1]),
        ("X=1.E30; Y=X*X; IF ACCUMULATOR OVERFLOW 1,2; 1#N=1; 2#IF ACCUMULATOR OVERFLOW 3,4; 3#N=9; 4#PRINT 99,N", [1]),
        ("W#X=1.E4000; W#Y=X/1.E-4000; IF QUOTIENT OVERFLOW 1,2; 1#N=1; 2#PRINT 99,N", [1]),
        ("D#X=.5; D#Y=X/(X-X); IF DIVIDE CHECK 1,2; 1#N=1; 2#PRINT 99,N", [1]),
        ("W#X=COSF(0.); IF ACCUMULATOR OVERFLOW 1,2; 1#N=1; 2#PRINT 99,N", [0]),
        ("XAF(I)=I*N; XBF(N)=XAF(N+1)+N; N=10; K=XBF(2); PRINT 99,K", [32]),
    ],
)
def test_main_programs(statements, values):
    assert [int(word) for word in printed(statements + INTEGERS, "-7 2").split()] == values


@pytest.mark.parametrize(
    ("main", "others", "values"),
    [
        ("DIMENSION K(3); COMMON K; CALL S; PRINT 99,K", "SUBROUTINE S; COMMON I1,I2,I3; I1=1; I3=3", [3, 0, 1]),
        ("DO 1 I=1,2; CALL S(5,N); 1#PRINT 99,N", "SUBROUTINE S(K,N); K=K+1; N=K", [6, 6]),
        ("N=3; CALL S(N,N); PRINT 99,N", "SUBROUTINE S(I,J); DO 1 K=1,3; 1#I=I+J*2", [81]),
        ("I=NEXT(0)+NEXT(0)*10; PRINT 99,I", "FUNCTION NEXT(K); N=N+1; NEXT=N", [21]),
        ("F#XMAX0,S; CALL T(S,XMAX0)", "SUBROUTINE T(A,K); CALL A(K(3,8)); END; SUBROUTINE S(N); PRINT 99,N", [8]),
        ("CALL S(7HABCDEFG)", "SUBROUTINE S(K); DIMENSION K(3); PRINT 99,K(3)", [-1]),
        ("MODE G(1); G#X=Y; N=G:X; PRINT 99,N", "SUBROUTINE VALG(X,A); W#A=4.", [4]),
    ],
)
def test_subprograms(main, others, values):
    assert [int(word) for word in printed(f"{main}{INTEGERS}; END; {others}{INTEGERS}").split()] == values


@pytest.mark.parametrize(
    ("field", "value", "text"),
    [
        ("F8.3", "3.14159", "   3.142"),
        ("F6.0", "1234.56", " 1235."),
        ("F5.3", "-.0625", "-.063"),
        ("F4.3", "-.0625", "****"),
        ("F6.2", "-.001", "  0.00"),
        ("E12.4", "1234.56", "  0.1235E 04"),
        ("E12.4", "0.", "  0.0000E 00"),
        ("1PE12.3", "9.9999", "   1.000E 01"),
        ("O14", "1.", "  200000000201"),
        ("O3", "1.", "201"),
        ("1HXF3.0 2HKM", "7.", "X 7.KM"),
    ],
)
def test_fields(field, value, text):
    assert printed(f"X={value}; PRINT 1,X; 1#FORMAT({field})") == f"{text}\n"


@pytest.mark.parametrize(
    "format", ["(2HA=,I2,2(1X,2(I2,1H.))/(I3,-1PF5.1))", "( 2HA= I2, 2(1X2(I2,1H.)), /(I3,-1P,F5.1))"]
)
def test_a_format_in_an_array_works_like_one_in_a_statement(format):
    items = "I,I,I,I,I,I,X,I,X"
    program = f"DIMENSION F(9); READ 2,F; 2#FORMAT(9A6); I=7; X=25.; PRINT F,{items}; PRINT 1,{items}; 1#FORMAT{format}"
    assert printed(program, format) == "A= 7  7. 7.  7. 7.\n  7  2.5\n  7  2.5\n" * 2


def test_input_ignores_blanks_and_pads_short_records():
    program = "READ 1,I,X,Y,A,J; 1#FORMAT(I4,F6.2,1PE8.0,2X,A3,I5); PRINT 2,I,X,Y,A,J; 2#FORMAT(I4,2F8.2,A4,I2)"
    assert printed(program, "-1 2  1234    15. ..ab") == " -12   12.34    1.50AB   0\n"


def test_free_form_leaves_the_rest_of_its_line_to_the_next_free_read():
    program = "READ 0,I; READ 0,B:X; READ 1,J; 1#FORMAT(I2); PRINT 99,I,J; PRINT 2,X; 2#FORMAT(O2)" + INTEGERS
    assert printed(program, "\n 1,17 99\n42\n").split() == ["1", "42", "17"]


def test_a_long_record_goes_on_in_a_new_line():
    assert printed("TYPE 1; 1#FORMAT(67X,3HABC)") == " " * 67 + "A\nBC\n"


def test_long_binary_records_can_be_skipped_and_backspaced():
    program = """DIMENSION K(200); DO 1 I=1,200; 1#K(I)=I; WRITE TAPE 4,K; WRITE TAPE 4,K(7),K; WRITE TAPE 4
        BACKSPACE 4; BACKSPACE 4; READ TAPE 4,L
        REWIND 4; BACKSPACE 4; READ TAPE 4; READ TAPE 4,M,K; PRINT 99,L,M,K(200)"""
    assert printed(program + INTEGERS).split() == ["7", "7", "200"]


def test_the_drum_runs_on_into_the_next_region():
    program = "DIMENSION K(99); K(99)=5; WRITE DRUM 1,2000,K; READ DRUM 2,50,N; PRINT 99,N"
    assert printed(program + INTEGERS).split() == ["5"]


def test_cards_have_carriage_control_on_the_printer_and_its_tape():
    deck = """\
      READ INPUT TAPE 5, 1, N
    1 FORMAT(I2)
      PRINT 2, N
      WRITE OUTPUT TAPE 6, 2, N
    2 FORMAT(2H0A/2H B/2H+C/1HD,
     1I2)
"""
    program = paleocc.compile(deck, "fortran", settings={"input_tape": "5", "print_tape": "6"})
    assert program.run(input="42\n").output == "\nA\nB\nC\nD42\n" * 2


def test_decks_typed_with_tabs_and_in_lower_case():
    deck = "c comment\n\tdo 10 i=1,\n\t1 3\n10\tn=n+i\n\tprint 20,n\n20\tformat(4h sum,i2)\n\tend\n"
    assert paleocc.compile(deck, "fortran").run().output == "SUM 6\n"


def test_the_ways_to_write_a_tape_line():
    text = "GFC.X.\nA TITLE\nW10#X=1./3.γν\n20W#Y=X\nW:#Z=Y+#\n\n  #Y\n"
    text += "#W:T=Z\n#PRINT 1,W:T\n1#FORMAT(F15.12,3H A#\n#B)\n#END\n"
    assert paleocc.compile(text, "fortran").run().output == " 0.666666666667 AB\n"


@both_levels
@pytest.mark.parametrize(
    ("statements", "code", "line"),
    [
        ("X=0.; PRINT 1; 1#FORMAT(1HA); Y=1./X", "division-by-zero", 4),
        ("N=-5; K=0; I=N/K", "division-by-zero", 3),
        ("N=0; I=N**(-1)", "division-by-zero", 2),
        ("X=1.E20; I=X", "overflow", 2),
        ("X=1.E-30; Y=1.E30/X", "overflow", 2),
        ("X=100.; Y=EXPF(X)", "overflow", 2),
        ("W#X=0.; W#Y=LOGF(X)", "bad-argument", 2),
        ("X=-2.; Y=X**2.", "bad-argument", 2),
        ("N=0; DO 1 I=1,5,N; 1#CONTINUE", "bad-step", 2),
        ("K=1; GO TO K,(2); 2#CONTINUE", "bad-go-to", 2),
        ("N=4; PUNCH N/1; 1#FORMAT(1HA)", "bad-unit", 2),
        ("PRINT 1,N; 1#FORMAT(1HA)", "format-mismatch", 1),
        ("DIMENSION F(2); PRINT F", "bad-format", 2),
        ("END FILE 1; REWIND 1; READ TAPE 1", "end-of-tape", 3),
        ("WRITE TAPE 1,I; WRITE TAPE 1,I; REWIND 1; WRITE TAPE 1,I; READ TAPE 1,I", "end-of-tape", 5),
        ("WRITE TAPE 1,I; REWIND 1; READ INPUT TAPE 1,1,I; 1#FORMAT(I1)", "bad-record", 3),
    ],
)
def test_a_fault_names_its_statement(statements, code, line, optimise):
    result = run(statements, optimise=optimise)
    assert [(each.code, each.line) for each in result.diagnostics if each.severity == "error"] == [(code, line)]


@pytest.mark.parametrize(
    ("statement", "data", "settings", "place"),
    [
        ("READ 1,I,J,K,L", " 1 2\n 3 X\n", {}, "`X` in record 2 of reader 1, columns 3 to 4"),
        ("READ 0,I,J,S:X", "1\n2 1.5\n", {}, "`1.5` in record 2 of reader 1, columns 3 to 5"),
        ("READ 0,I", "34359738368\n", {}, "out of range: `34359738368` in record 1"),
        ("READ 0,X", "1.E+\n", {}, "malformed: `1.E+` in record 1"),
        ("READ INPUT TAPE 2,1,I,J", " 1 -\n", {"input_tape": "2"}, "`-` in record 1 of tape 2, columns 3 to 4"),
    ],
)
def test_bad_data_is_named_by_record_and_field(statement, data, settings, place):
    assert place in run(f"{statement}; 1#FORMAT(2I2)", data, **settings).diagnostics[-1].message


def test_a_mismatch_names_the_mode_and_the_field():
    assert "mode W, in an I field of width 3" in run("W#X=1.; W#PRINT 1,X; 1#FORMAT(I3)").diagnostics[0].message


def test_an_empty_reader_ends_the_run_with_a_warning():
    result = run("1#READ 0,N; PRINT 99,N; GO TO 1" + INTEGERS, "4 5")
    assert (result.output.split(), result.stop) == (["4", "5"], "waiting")
    assert [(each.severity, each.code) for each in result.diagnostics] == [("warning", "end-of-data")]


def test_lpsc_in_another_file_may_call_back(tmp_path):
    (tmp_path / "main.fcep").write_text(
        tape(f"N=20; K=KPLUS(N); PRINT 99,K{INTEGERS}; END; FUNCTION KDBL(N); KDBL=2*N")
    )
    (tmp_path / "plus.lpsc").write_text(
        "SSC.KPLUS.\nTWICE N, AND 2\n*LAR#N\n#PZ,N,-,KDBL+3\n#ZP,33,-,KDBL\n#CHO,1,-,KDBL\n#S,2,33,-\n#C+A,-,-,2\n"
        "#RIEN,-,-,-\n*FIN#\n"
    )
    assert paleocc.load(tmp_path / "main.fcep", tmp_path / "plus.lpsc").run().output.split() == ["42"]
