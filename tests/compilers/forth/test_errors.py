import pytest

from tests.compilers.forth.running import both_levels, build, numbers
from tests.support.refusals import places


@pytest.mark.parametrize(
    ("text", "code", "column"),
    [
        (": F THEN ;", "unbalanced-control", 5),
        (": F IF ELSE ELSE THEN ;", "unbalanced-control", 13),
        (": F BEGIN REPEAT ;", "unbalanced-control", 11),
        (": F 1 0 DO BEGIN LOOP UNTIL ;", "unbalanced-control", 12),
        (": F CASE 1 OF ENDCASE ;", "unbalanced-control", 12),
        (": F I ;", "unbalanced-control", 5),
        (": F 2 0 DO J LOOP ;", "unbalanced-control", 12),
        (": F LEAVE ;", "unbalanced-control", 5),
        (": F R> ;", "unbalanced-return-stack", 5),
        (": F 1 >R ;", "unbalanced-return-stack", 10),
        (": F 2 0 DO 1 >R LOOP ;", "unbalanced-return-stack", 17),
        (": F IF 1 >R THEN ;", "unbalanced-return-stack", 13),
        (";", "compile-only", 1),
        ("1 >R", "compile-only", 3),
        ("' IF", "compile-only", 3),
        ("[CHAR] A", "compile-only", 1),
        (": F CHAR A ;", "outside-only", 5),
        (": F 1 , ;", "outside-only", 7),
        (":", "missing-name", 1),
        ("-65537", "number-range", 1),
        ("CHAR *", "not-on-teleprinter", 6),
        ("JMP", "unknown-word", 1),
        ("1 (SEND)", "unknown-word", 3),
        ("CONSTANT K", "stack-underflow", 1),
        (": F + + ; 1 2 F", "stack-underflow", 15),
        ("1 2 2 PICK", "stack-underflow", 7),
        ("KEY ALLOT", "unknown-value", 5),
        ("#1*.SAY.A.", "compile-only", 5),
        ("#200000*.DOT.", "number-range", 1),
        ("#1*.IMM.", "unknown-word", 5),
        ("&.#1*.END.", "missing-name", 1),
    ],
)
def test_a_mistake_is_refused_at_its_place(text, code, column):
    assert places(text, "forth")[0] == (code, 1, column)


def test_one_run_reports_several_mistakes_and_none_that_follows_from_another():
    text = ": A IF ;\n: B A FOO ;\nB BAR . . 999999"
    assert [line for _, line, _ in places(text, "forth")] == [1, 2, 3, 3]


def test_underflow_on_a_path_not_taken_is_no_mistake():
    assert numbers(": F IF 1+ THEN ; 0 F 1 .") == [1]


def test_the_deepest_nesting_compiles_and_deeper_is_refused():
    def nested(depth):
        return f": F {'DUP IF ' * depth} 1+ {'THEN ' * depth} ; : G 2 0 DO -5 F . LOOP ; G"

    assert numbers(nested(100)) == [-4, -4]
    assert places(nested(101), "forth")[0][0] == "too-deep"


def test_a_case_may_have_more_arms_than_structures_may_nest():
    arms = " ".join(f"{value} OF ENDOF" for value in range(101))
    assert numbers(f": F CASE {arms} DUP . ENDCASE ; 100 F 101 F") == [101]


def test_words_that_are_never_called_take_no_room():
    unused = " ".join(f": W{index} {index} . ;" for index in range(300))
    assert build(f"{unused} W7").size == build(": W7 7 . ; W7").size


@both_levels
@pytest.mark.parametrize(
    ("text", "code"),
    [
        (": F 3 0 DO\n 5 I MOD DROP LOOP ;", "division-by-zero"),
        (": F\n 1 2 0 */ ;", "division-by-zero"),
        (": F\n BEGIN 1 AGAIN ;", "stack-overflow"),
        (": F\n RECURSE ;", "stack-overflow"),
        (": F 1 2 3 0 DO\n + LOOP ;", "stack-underflow"),
        (": E -1 IF ELSE 1 THEN ; : F E\n DUP . ;", "stack-underflow"),
        (": E -1 IF 1 THEN ; : F E\n SWAP ;", "stack-underflow"),
        (": F 1 DEPTH\n PICK ;", "stack-underflow"),
        (": F 200\n EXECUTE ;", "bad-token"),
        (": F 1 BASE !\n 5 . ;", "bad-base"),
    ],
)
def test_a_fault_names_its_line_and_keeps_the_printing(text, code, optimise):
    result = build(f"{text} 7 . F", optimise).run()
    assert (result.stop, result.output) == ("fault", "7\n")
    assert (result.diagnostics[-1].code, result.diagnostics[-1].line) == (code, 2)
