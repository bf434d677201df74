"""The image's format, and what the optimiser promises."""

import pytest

from tests.compilers.forth.running import build, numbers
from tests.support.command import cli

DEEP = ": DOWN DUP 0> IF DUP 1- RECURSE + THEN ; {} DOWN ."


def orders(text, optimise=True):
    return build(text, optimise).run().instructions


def test_the_plain_image_has_two_tokens_to_a_word_and_a_dictionary_of_packed_names():
    listing = cli("list", "-", "--language", "forth", "-O0", "--json", stdin=": SQ DUP * ; 300 SQ HI").json
    store, symbols = {row["address"]: row["word"] for row in listing["rows"]}, listing["symbols"]

    def entry(token):
        return store[symbols["dictionary"] + 2 * token], store[symbols["dictionary"] + 2 * token + 1]

    (_, square), (hi, _) = divmod(store[symbols["main"]], 256), divmod(store[symbols["main"] + 2], 256)
    assert store[symbols["main"] + 1] == 300
    assert entry(square) == (16 << 10 | 12 << 5 | 1, 31 << 12 | 2 * symbols["SQ"])
    assert entry(hi)[0] == 17064
    assert entry(0)[1] == 3 << 12 | 2 * symbols["halt"]


def test_next_takes_15_and_a_half_orders_a_token():
    # CELLS is only the jump back to NEXT.
    assert orders("1 1" + " CELLS" * 100, optimise=False) - orders("1 1", optimise=False) == 1550


@pytest.mark.parametrize(
    "text",
    [
        ": W 0 200 0 DO I + 255 AND LOOP ; W .",
        ": FIB DUP 2 < IF EXIT THEN DUP 1- RECURSE SWAP 2 - RECURSE + ; 10 FIB .",
        "CREATE A 50 ALLOT : TH A + ; : W 50 0 DO I 7 MOD I TH +! LOOP ; W 9 TH ?",
    ],
)
def test_loops_and_recursion_run_at_least_four_times_faster(text):
    assert 4 * orders(text) < orders(text, optimise=False)


def test_a_variable_plus_a_number_into_a_variable_is_three_orders():
    def loop(count):
        return f"VARIABLE X VARIABLE Y : W 100 0 DO {'X @ 3 + Y ! 1 DROP Y @ DROP ' * count} LOOP ; W"

    assert orders(loop(2)) - orders(loop(1)) == 300


def test_the_deepest_recursion_that_runs_plainly_runs_optimised():
    low, high = 100, 1000
    while high - low > 1:
        middle = (low + high) // 2
        fits = build(DEEP.format(middle), optimise=False).run().stop == "halted"
        low, high = (middle, high) if fits else (low, middle)
    assert low > 300
    assert numbers(DEEP.format(low)) == numbers(DEEP.format(low), optimise=False)


@pytest.mark.parametrize("filler", range(480, 680, 25))
def test_a_store_that_is_nearly_full_gets_what_machine_code_fits(filler):
    text = f"CREATE A {filler} ALLOT : W 9 0 DO I I * A I + ! LOOP ; : S 0 9 0 DO A I + @ + LOOP ; W S ."
    assert numbers(text) == [204]
    assert 2 * orders(text) < 8000


def test_a_name_in_the_source_never_clashes_with_a_label_of_the_compilers():
    others = ["F.1", "F.P1", "F.E4", "F.T1", "F.CODE", "NEXT", "(MAIN)", "X"]
    text = " ".join(f"VARIABLE {name}" for name in others) + " : F 0 4 0 DO I + LOOP ; F ."
    assert numbers(text) == numbers(text, optimise=False) == [6]


def test_addresses_and_tokens_do_not_depend_on_optimising():
    text = ": A 1 ; : B 9 0 DO A DROP LOOP ; VARIABLE V B V . HERE . ' B . ' A . BASE ."
    assert numbers(text) == numbers(text, optimise=False) == [45, 46, 1, 2, 44]
