"""A right half is held to 11 digits only while its register is split, and only a use of the left half splits it.

Code that clears the left half with `*`, or does without it, could therefore print past an overflow that the plain
code stops at. This finds such registers.
"""

from collections.abc import Iterable, Sequence

from compilers.l101.flow import Block, Step
from targets.p101 import isa
from targets.p101.isa import Op

_SPLIT, _WHOLE, _UNCHECKED = range(3)


def unguarded(blocks: Sequence[Block[Step]], registers: Iterable[int]) -> list[int]:
    """The registers whose right half can be given a value, and something be printed, before it is checked."""
    return [register for register in registers if _can_print_unchecked(blocks, register)]


def _can_print_unchecked(blocks: Sequence[Block[Step]], register: int) -> bool:
    keyed = [block for block in blocks if block.keys]
    waiting = [(block, _WHOLE) for block in (keyed if any("V" in block.keys for block in keyed) else blocks[:1])]
    waiting += ((block, _WHOLE) for block in keyed)
    seen = set()
    while waiting:
        if (arrival := waiting.pop()) in seen:
            continue
        seen.add(arrival)
        block, state = arrival
        holds_constant = False
        for step in block.body:
            place, op = divmod(step.codes[0], 16)
            if place == register + isa.LEFT:
                state = _WHOLE if op == Op.CLEAR else _SPLIT
            elif (
                place == register and state == _WHOLE and (op == Op.EXCHANGE or (op == Op.STORE and not holds_constant))
            ):
                state = _UNCHECKED
            elif op == Op.PRINT and state == _UNCHECKED:
                return True
            elif op == Op.STOP:
                waiting += ((target, state) for target in keyed)
            holds_constant = len(step.codes) > 1 or (holds_constant and op in (Op.STORE, Op.LOAD, Op.PRINT))
        waiting += ((target, state) for target in block.exits or keyed)
    return False


def split_first(block: Block[Step], register: int, keep_a: bool) -> None:
    """Begin a block by reading the left half."""
    park = [isa.encode(Op.EXCHANGE)] * keep_a
    codes = [*park, isa.encode(Op.LOAD, register + isa.LEFT), *park]
    block.body = [*(Step((code,), block.span, {}) for code in codes), *block.body]
