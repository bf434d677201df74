"""Gathers the instructions of a step, and remembers what they leave in the registers."""

from fractions import Fraction

from compilers.autocode import numbers
from compilers.autocode.codegen.fragments import (
    Call,
    Fragment,
    Leap,
    Line,
    instruction,
    named,
    short,
    through,
    whole,
)  # fmt: skip
from compilers.autocode.codegen.storage import POINTER, Storage
from compilers.autocode.steps import Cell, Operand
from targets.mark1.isa import Op
from targets.mark1.literals import wide_literal
from targets.symbolic import at

FIRST = named("first")

_KEEP_POINTER = ("add", "subtract", "multiply", "compare")


class Emitter:
    def __init__(self, storage: Storage) -> None:
        self.storage = storage
        self.fragment = Fragment(None, 0)
        self.in_a: tuple[Cell, int] | None = None
        """An index, and how much more than it the accumulator holds."""
        self.in_b1: Cell | None = None
        self.in_b2: Cell | None = None

    def forget(self) -> None:
        self.in_a = self.in_b1 = self.in_b2 = None

    def emit(self, op: Op, operand: Line | None = None, b: int = 0) -> None:
        self.fragment.items.append(instruction(op, operand, b))
        if op.form.startswith(("A", "M", "swap")):
            self.in_a = None
        elif op.form.startswith("B"):
            changed = b or 2
            self.in_b1, self.in_b2 = None if changed == 1 else self.in_b1, None if changed == 2 else self.in_b2

    def call(self, routine: str) -> None:
        self.fragment.items.append(Call(routine))
        self.in_a = self.in_b2 = None
        if routine not in _KEEP_POINTER:
            self.in_b1 = None

    def leap(self, op: Op, mark: str) -> None:
        self.fragment.items.append(Leap(op, mark))

    def skip(self, op: Op, lines: int) -> None:
        self.emit(op, short(lines))

    def is_fixed(self, operand: Operand) -> bool:
        """Whether it has an address of its own in the store."""
        return not isinstance(operand, Cell) or self.storage.holds(operand)

    def reach(self, operand: Operand) -> Line:
        """The operand's lines. Finding one that is not fixed spoils A, D, B1 and B3, but not B2 or the line `x`."""
        if isinstance(operand, int):
            return whole(operand)
        if isinstance(operand, Fraction):
            return Line(wide_literal(numbers.encode(operand), numbers.LINES), f"=({float(operand):.6g})")
        if self.storage.holds(operand):
            return named(str(operand))
        in_b2 = self.in_b2
        self.emit(Op.FACTOR, named(f"n{operand.number}") if operand.kind == "vn" else whole(operand.number))
        if self.is_cached(operand):
            slot = f"slot{self.storage.slots.get(operand.number, 0) if operand.kind == 'vn' else 0}"
            self.emit(Op.B_LOAD, short(at(slot), slot), 3)
            self.call("element_of_two" if self.storage.slots else "element_of_one")
        else:
            origin = at("row") - numbers.LINES * self.storage.row.start + POINTER
            self.emit(Op.LOAD_UNSIGNED, short(origin, "&v0"))  # Only the lower line of the sum is used.
            self.emit(Op.MULTIPLY_UNSIGNED, whole(numbers.LINES))
            self.emit(Op.STORE_LOW, FIRST)
            self.emit(Op.B_LOAD, FIRST, 1)
        self.in_b2 = in_b2
        return through(1)

    def is_cached(self, cell: Cell) -> bool:
        row = self.storage.row
        return not (self.storage.holds(cell) or (cell.kind == "vn" and cell.low in row and cell.high in row))

    def point_at(self, operand: Operand) -> None:
        """Leave the operand's address in B1."""
        if self.in_b1 is None or self.in_b1 != operand:
            place = self.reach(operand)
            if not place.b:
                self.emit(Op.B_LOAD, short(place.address + POINTER, f"&{place.text.lstrip('=')}"), 1)
                self.in_b1 = operand if isinstance(operand, Cell) else None
