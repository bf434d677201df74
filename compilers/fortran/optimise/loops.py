"""Turns DO loops into jumps.

Every loop is counted by a cell that climbs to zero, since one instruction can step and test that. When
optimising, the same cell serves as a subscript; other multiples of the DO variable are stepped by addition;
and the part of an address that the loop does not change is worked out before it. In an innermost loop that
part is planted in the instructions themselves, where it costs no time at all.
"""

from collections import Counter
from collections.abc import Iterator

from compilers.fortran import ir, linear
from compilers.fortran.ir import ONE, Const, Expr, Op, Ref
from compilers.fortran.optimise import effects, flow

_WORTH_PLANTING = 6
"""Trips. Planting an address costs about as much as five modifications."""


class Lowering:
    def __init__(self, unit: ir.Unit, program: ir.Program, optimise: bool) -> None:
        self.unit, self.program, self.optimise = unit, program, optimise
        self.private = effects.private_variables(unit)
        loops = [statement for statement in ir.walk(unit.body) if isinstance(statement, ir.Loop)]
        graph = flow.Graph(unit) if optimise and loops else None
        self.unwanted = {loop: graph.unwanted_after(loop) for loop in loops} if graph else {}

    def flatten(self, body: list[ir.Statement]) -> list[ir.Statement]:
        flat: list[ir.Statement] = []
        for statement in body:
            flat += _Loop(statement, self).lowered() if isinstance(statement, ir.Loop) else [statement]
        return flat


def _addresses(statement: ir.Statement) -> Iterator[Expr]:
    """The expressions whose only use is to make addresses or count trips."""
    yield from (place.offset for place in ir.references(statement))
    if isinstance(statement, ir.Assign) and statement.target.symbol.kind in ("index", "planted"):
        yield statement.value


class _Loop:
    def __init__(self, loop: ir.Loop, lowering: Lowering) -> None:
        self.loop, self.lowering, self.unit, self.variable = loop, lowering, lowering.unit, loop.variable
        self.is_innermost = not any(isinstance(each, ir.Loop | ir.Call | ir.Service) for each in loop.body)
        self.body = lowering.flatten(loop.body)
        self.changes = effects.Changes(self.body, lowering.program)
        self.is_regular = lowering.optimise and not self.changes.touch(self.variable.symbol)
        self.changes.symbols.add(self.variable.symbol)
        self.before: list[ir.Statement] = []
        self.hoisted: dict[tuple[Expr, str], Ref] = {}
        self.start, self.stop, self.step = (self._parameter(each) for each in (loop.start, loop.stop, loop.step))
        self.multiples: dict[int, Expr] = {}
        self.stride = 1

    def _parameter(self, value: Expr) -> Expr:
        is_first = value is self.loop.start and value is not self.loop.stop and isinstance(value, Ref)
        if is_first or (not isinstance(value, Op) and self.changes.spare(value)):
            return value
        return self._hoist(value, "temporary")

    def _hoist(self, value: Expr, kind: str, statement: ir.Statement | None = None) -> Ref:
        if (value, kind) not in self.hoisted:
            span = (statement or self.loop).span
            self.hoisted[value, kind] = self.unit.made(value.mode, span, kind)
            self.before.append(ir.Assign(self.hoisted[value, kind], value, span=span))
        return self.hoisted[value, kind]

    def lowered(self) -> list[ir.Statement]:
        span, top = self.loop.span, self.unit.label()
        if not isinstance(self.step, Const) or self.step.value <= 0:
            good = self.unit.label()
            self.before.append(ir.Jump("compare", [self.step, ONE], ["badstep", good, good], span=span))
            self.before.append(ir.Label(good, span=span))
        is_kept, counter = True, self._stepped()
        if self.lowering.optimise and not self.lowering.program.tested:
            self._hoist_values()
        if self.is_regular:
            is_kept = self._reduce(counter)
        # The counter is the stride times (variable - stop - 1), and its jump adds the last 1 of each step.
        first = linear.combine((self.stride, self.start), (-self.stride, self.stop), (-self.stride, ONE))
        walkers = [(counter, first, linear.combine((self.stride, self.step), (-1, ONE)))]
        for times, walker in self.multiples.items():
            if isinstance(walker, Ref) and walker.symbol.kind == "index":
                walkers.append((walker, linear.combine((times, self.start)), linear.combine((times, self.step))))
        if is_kept:
            walkers.append((self.variable, self.start, self.step))
        steps = [self._step(walker, step) for walker, _, step in walkers if step != ir.ZERO]
        starts = [ir.Assign(walker, start, span=span) for walker, start, _ in walkers]
        again = ir.Jump("count", [counter], [top], span=span)
        return [*self.before, *starts, ir.Label(top, span=span), *self.body, *steps, again]

    def _stepped(self) -> Ref:
        walker = self.unit.made("J", self.loop.span, "index")
        self.changes.symbols.add(walker.symbol)
        return walker

    def _step(self, walker: Ref, step: Expr) -> ir.Statement:
        step = self._hoist(step, "index") if isinstance(step, Op) else step
        return ir.Assign(walker, Op("J", "+", (walker, step)), span=self.loop.span)

    def _hoist_values(self) -> None:
        """What may fault is hoisted only from statements that the first trip is sure to reach in silence."""
        is_sure, targets = True, flow.targets(self.body)
        for statement in self.body:
            if isinstance(statement, ir.Label):
                is_sure &= statement.name not in targets
            elif not (isinstance(statement, ir.Assign) and statement.target.symbol.kind in ("index", "planted")):
                self._hoist_from(statement, is_sure)
                is_sure &= isinstance(statement, ir.Assign)

    def _hoist_from(self, statement: ir.Statement, is_sure: bool) -> None:
        def hoist(value: Expr) -> Expr:
            if not isinstance(value, Op):
                return value
            if self.changes.spare(value) and (is_sure or not effects.may_fault(value)):
                return self._hoist(value, "temporary", statement)
            return ir.within(value, hoist)

        ir.rewrite(statement, hoist, lambda place: place)

    def _reduce(self, counter: Ref) -> bool:
        """Rewrite the addresses in the range. Returns whether the DO variable itself is still needed."""
        variable = self.variable
        found = (linear.split(address)[0].get(variable) for each in self.body for address in _addresses(each))
        strides = Counter(times for times in found if times)
        mentions = sum(place.symbol is variable.symbol for each in self.body for place in ir.references(each))
        lines = self.lowering.unwanted[self.loop]
        is_own = variable.symbol in self.lowering.private or variable.symbol.is_made
        is_kept = mentions > strides.total() or lines is None or not is_own
        if not is_kept:
            self.unit.stale.setdefault(variable.symbol, set()).update(lines or ())
        elif linear.is_plain(variable):
            self.multiples[1] = variable
        wanted = [times for times in strides if times not in self.multiples]
        if rising := [times for times in wanted if times == 1 or (times > 0 and self._ends_in_range())]:
            self.stride = min(rising)
            self.multiples[self.stride] = linear.combine((1, counter), (self.stride, self.stop), (self.stride, ONE))
        self.multiples |= {times: self._stepped() for times in wanted if times not in self.multiples}
        self.multiples = {times: each for times, each in self.multiples.items() if times in strides}
        for statement in self.body:
            self._reduce_statement(statement)
        if self.multiples.get(self.stride) == counter:
            del self.multiples[self.stride]
        return is_kept

    def _ends_in_range(self) -> bool:
        """A loop that is left by a jump may have a huge limit, whose multiples would not fit a word."""
        if isinstance(self.stop, Const):
            return abs(self.stop.value) < 1 << 20
        labels = {each.name for each in self.body if isinstance(each, ir.Label)} | {"badstep"}
        leaves = any(isinstance(each, ir.Service) and each.name in ("stop", "return") for each in self.body)
        return not leaves and flow.targets(self.body) <= labels

    def _reduce_statement(self, statement: ir.Statement) -> None:
        plants = self.is_innermost and self._trips() >= _WORTH_PLANTING
        ir.rewrite_places(statement, lambda place: Ref(place.mode, place.symbol, self._address(place.offset, plants)))
        if isinstance(statement, ir.Assign) and statement.target.symbol.kind in ("index", "planted"):
            statement.value = self._address(statement.value, plants=False)

    def _trips(self) -> int:
        match self.start, self.stop, self.step:
            case Const(_, start), Const(_, stop), Const(_, step) if step > 0:
                return (stop - start) // step + 1
        return _WORTH_PLANTING

    def _address(self, address: Expr, plants: bool) -> Expr:
        if isinstance(address, Const):
            return address
        terms, constant = linear.split(address)
        if times := terms.pop(self.variable, 0):
            terms, constant = linear.split(Op("J", "+", (linear.join(terms, constant), self.multiples[times])))
        steady = {term: by for term, by in terms.items() if self.changes.spare(term) and not effects.may_fault(term)}
        fixed = linear.join(steady)
        if steady and (plants or not linear.is_plain(fixed)):
            terms = {term: by for term, by in terms.items() if term not in steady}
            terms[self._hoist(fixed, "planted" if plants else "index")] = 1
        return linear.join(terms, constant)
