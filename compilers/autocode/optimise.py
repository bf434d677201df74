"""Folds constants, drops what cannot be reached, shortens jumps, and bounds each subscript."""

from collections.abc import Iterator, Sequence
from fractions import Fraction

from attrs import evolve

from compilers.autocode import numbers
from compilers.autocode.ast import VARIABLES
from compilers.autocode.facts import Analysis, Facts, opposite
from compilers.autocode.steps import Cell, Compute, Goto, Mark, Operand, Print, Step, is_index, runs_on


def optimise(steps: Sequence[Step]) -> list[Step]:
    simpler = [new for step, facts in Analysis(steps).reached() for new in _simplify(step, facts)]
    while len(shorter := _without_detours(tidy(_threaded(simpler)))) < len(simpler):
        simpler = shorter
    return shorter


def _simplify(step: Step, facts: Facts) -> Iterator[Step]:
    match step:
        case Compute(target, _, operands):
            bounded = evolve(step, target=_bounded(target, facts), operands=_all_bounded(operands, facts))
            yield _simplest(bounded, facts)
        case Print(operands):
            yield evolve(step, operands=_all_bounded(operands, facts))
        case Goto(mark, relation, operands) if relation:
            if not facts.assuming(*opposite(relation, *operands)):
                yield Goto(mark, span=step.span)
            elif facts.assuming(relation, *operands):
                yield evolve(step, operands=tuple(_constant(each, facts) for each in _all_bounded(operands, facts)))
        case _:
            yield step


def _bounded(cell: Cell, facts: Facts) -> Cell:
    if cell.kind != "vn":
        return cell
    low, high = facts.range(cell)
    return Cell("v", low) if low == high and low in VARIABLES else cell._replace(low=low, high=high)


def _all_bounded(operands: Sequence[Operand], facts: Facts) -> tuple[Operand, ...]:
    return tuple(_bounded(operand, facts) if isinstance(operand, Cell) else operand for operand in operands)


def _constant(operand: Operand, facts: Facts) -> Operand:
    return operand if (value := facts.value(operand)) is None else value


def _simplest(step: Compute, facts: Facts) -> Compute:
    if step.operator == "copy" and not is_index(step.target):
        return step  # A variable is as quick to copy as a constant, and is there already.
    if (result := facts.result(step)) is not None:
        return evolve(step, operator="copy", operands=(result,))
    match step.operator, *step.operands:
        case "divide", x, y if isinstance(divisor := facts.value(y), Fraction) and _is_power_of_two(divisor):
            return evolve(step, operator="multiply", operands=(x, 1 / divisor))
        case "subtract", x, Fraction() as y:
            return evolve(step, operator="add", operands=(x, -y))
    return step


def _is_power_of_two(value: Fraction) -> bool:
    product = abs(value.numerator) * value.denominator
    return product.bit_count() == 1 and product < numbers.FLOAT_LIMIT


def _threaded(steps: Sequence[Step]) -> list[Step]:
    """A jump to a jump that belongs to no sentence goes straight on."""
    onward: dict[str, str] = {}
    following: Step | None = None
    for step in reversed(steps):
        if not isinstance(step, Mark):
            following = step
        elif isinstance(following, Goto) and not following.relation and not following.span:
            onward[step.name] = onward.get(following.mark, following.mark)
    return [evolve(s, mark=onward[s.mark]) if isinstance(s, Goto) and s.mark in onward else s for s in steps]


def tidy(steps: Sequence[Step]) -> list[Step]:
    """Without the compiler's own marks that nothing jumps to, or the steps that nothing leads to."""
    wanted = {step.mark for step in steps if isinstance(step, Goto)}
    kept: list[Step] = []
    reachable = True
    for step in steps:
        if isinstance(step, Mark):
            reachable |= step.name in wanted
            if step.name in wanted or (reachable and step.name[0].isdigit()):
                kept.append(step)
        elif reachable:
            kept.append(step)
            reachable = runs_on(step)
    return kept


def _without_detours(steps: Sequence[Step]) -> list[Step]:
    """Drop a jump to the very next step, and turn a jump over a jump into one."""
    kept: list[Step] = []
    for position, step in enumerate(steps):
        if isinstance(step, Goto) and not step.relation:
            following = _marks_at(steps, position + 1)
            before = kept[-1] if kept else None
            if step.mark in following:
                continue
            if isinstance(before, Goto) and before.relation and before.mark in following and not step.span:
                relation, left, right = opposite(before.relation, *before.operands)
                kept[-1] = Goto(step.mark, relation, (left, right), span=before.span)
                continue
        kept.append(step)
    return kept


def _marks_at(steps: Sequence[Step], position: int) -> list[str]:
    names = []
    while position < len(steps) and isinstance(step := steps[position], Mark):
        names.append(step.name)
        position += 1
    return names
