"""Instructions for index sentences, and for the jumps that end every comparison."""

from compilers.autocode.ast import Relation
from compilers.autocode.codegen.emitter import Emitter
from compilers.autocode.codegen.fragments import Line, named, whole
from compilers.autocode.steps import Cell, Compute, Operand
from targets.mark1.isa import Op

_Plan = list[tuple[Op, Line]]


def compute(step: Compute, out: Emitter) -> None:
    match step.operator, *step.operands:
        case "copy", x:
            load(x, out)
        case "add", x, y:
            _follow(min(_sum(x, 1, y, 0, out), _sum(y, 1, x, 0, out), key=len), out)
        case "subtract", x, y:
            _follow(_sum(x, -1, y, 0, out), out)
        case "multiply", x, y:
            out.emit(Op.CLEAR)
            out.emit(Op.FACTOR, out.reach(x))
            out.emit(Op.MULTIPLY, out.reach(y))
        case "divide", x, y:
            load(x, out)
            out.emit(Op.FACTOR, out.reach(y))
            out.call("index_divide")
        case "modulus", x:
            load(x, out)
            out.skip(Op.SKIP_ON_A, 1)
            out.emit(Op.LOAD_NEGATED, out.reach(x))
        case _:
            out.call("datum" if step.operator == "datum" else "read_index")
    out.emit(Op.STORE_LOW, named(str(step.target)))
    out.in_a = (step.target, 0) if step.operands else None


def load(x: Operand, out: Emitter) -> None:
    _follow(_sum(x, 1, 0, 0, out), out)


def _sum(x: Operand, sign: int, y: Operand, extra: int, out: Emitter) -> _Plan:
    """The way to x + sign * y + extra, from what the accumulator holds."""
    plan: _Plan = []
    if isinstance(y, int):
        extra += sign * y
    if isinstance(x, int):
        plan.append((Op.LOAD, whole(x + extra)))
        extra = 0
    elif out.in_a and out.in_a[0] == x:
        extra -= out.in_a[1]
    else:
        plan.append((Op.LOAD, out.reach(x)))
    if isinstance(y, Cell):
        plan.append((Op.ADD if sign > 0 else Op.SUBTRACT, out.reach(y)))
    if extra:
        plan.append((Op.ADD if extra > 0 else Op.SUBTRACT, whole(abs(extra))))
    return plan


def _follow(plan: _Plan, out: Emitter) -> None:
    for op, operand in plan:
        out.emit(op, operand)


def branch(relation: Relation, x: Operand, y: Operand, mark: str, out: Emitter) -> None:
    """Either difference will do, so take the one that is quicker to form."""
    forward, backward = (-(relation != ">="), -(relation != ">"))
    plans = _sum(x, -1, y, forward, out), _sum(y, -1, x, backward, out)
    reverse = len(plans[1]) < len(plans[0])
    _follow(plans[reverse], out)
    leap(relation, reverse, mark, out)
    left, right, extra = (y, x, backward) if reverse else (x, y, forward)
    if isinstance(left, Cell) and isinstance(right, int) and relation in (">", ">="):
        out.in_a = left, extra - right


def leap(relation: Relation, reverse: bool, mark: str, out: Emitter) -> None:
    """Jump if x stands in this relation to y.

    A holds x - y, less 1 unless the relation is `>=`; or in `reverse` y - x, less 1 unless it is `>`.
    """
    if relation == "=":
        out.skip(Op.SKIP_ON_A, 2)
        out.emit(Op.ADD, whole(1))
        out.leap(Op.JUMP_ON_A, mark)
        return
    if relation == "!=" or not reverse:
        out.leap(Op.JUMP_ON_A, mark)
    if relation == "!=":
        out.emit(Op.ADD, whole(1))
    if relation == "!=" or reverse:
        out.skip(Op.SKIP_ON_A, 1)
        out.leap(Op.JUMP, mark)
