"""What each of the debugger's commands does. Each takes the rest of its line, and yields its reply."""

from collections.abc import Callable, Collection, Iterator

from grammars.diagnostics import UsageError, quoted
from grammars.reading import File
from grammars.source import Source, Span
from paleocc.debugger.places import Places
from paleocc.debugger.stops import Stops
from paleocc.debugger.timeline import Timeline
from paleocc.session import Session
from paleocc.styled import Line, duration
from paleocc.views import messages
from targets.instructions import signed
from targets.run import read_action

_PAGE = 10
_MOST_FRAMES = 40


class Debugger:
    def __init__(self, session: Session) -> None:
        self.session = session
        self.timeline = Timeline(session)
        self.places = Places(session)
        self.stops = Stops(self.places)
        self._printed = ""
        self._has_moved = False
        self._next_listed: tuple[Source, int] | None = None

    # Stopping places

    def set_breakpoint(self, text: str) -> Iterator[Line]:
        yield [self.stops.add_breakpoint(self.places.sites(text) if text else [max(self.timeline.here)])]

    def watch(self, text: str) -> Iterator[Line]:
        yield [self.stops.add_watchpoint(_needed(text, "watch NAME, or watch *ADDRESS"))]

    def delete(self, text: str) -> Iterator[Line]:
        self.stops.delete(text.split())
        yield [f"Deleted {text or 'all breakpoints and watchpoints'}."]

    # Moving

    def stepi(self, text: str) -> Iterator[Line]:
        count = self._count_moves(text)
        self.stops.look()
        while count and not (self.session.run.stop or self.timeline.interrupted):
            self.timeline.step()
            count -= 1
        self.stops.check(())
        return self._arrival()

    def step(self, text: str) -> Iterator[Line]:
        return self._step_lines(text, over_calls=False)

    def next(self, text: str) -> Iterator[Line]:
        return self._step_lines(text, over_calls=True)

    def _step_lines(self, text: str, over_calls: bool) -> Iterator[Line]:
        if not self.session.lines.code:
            return self.stepi(text)
        for _ in range(self._count_moves(text)):
            self._step_line(over_calls)
            if self.stops.reasons or self.session.run.stop or self.timeline.interrupted:
                break
        return self._arrival()

    def _step_line(self, over_calls: bool) -> None:
        line, depth = self._line(), len(self._callers())
        others = {site for site, owner in self.session.lines.code.items() if owner != line}
        self._run_to(others, lambda: not over_calls or len(self._callers()) <= depth)

    def finish(self, text: str) -> Iterator[Line]:
        self._count_moves("")
        lines, callers = self.session.lines, self._callers()
        if lines.code and not self.timeline.here & lines.code.keys():
            self._run_to(lines.code)
        elif callers:
            calling = {site for site, line in lines.code.items() if line == lines.line_at(callers[0])}
            self._run_to({*calling, *lines.starts}, lambda: len(self._callers()) < len(callers))
        else:
            raise UsageError("there is no call to finish here")
        return self._arrival()

    def proceed(self, text: str) -> Iterator[Line]:
        for _ in range(self._count_moves(text)):
            self._run_to((), leave=self._has_moved)
            if self.session.run.stop or self.timeline.interrupted:
                break
        return self._arrival()

    def run(self, text: str) -> Iterator[Line]:
        self.timeline.restart()
        self._printed, self._has_moved = "", False
        return self.proceed("")

    def back(self, text: str) -> Iterator[Line]:
        count = _count(text)
        if not self.timeline.now:
            raise UsageError("this is the start of the run")
        self.timeline.go_to(max(self.timeline.now - count, 0))
        self.stops.look()
        return self._arrival()

    def reverse_continue(self, text: str) -> Iterator[Line]:
        stops, reasons = self.stops, {}

        def hit() -> bool:
            if stops.check(self.timeline.here):
                reasons[self.timeline.now] = stops.reasons
            return bool(stops.reasons)

        found = self.timeline.backwards(stops.sites, stops.words, stops.look, hit)
        stops.look()
        stops.reasons = reasons[self.timeline.now] if found else ["Back at the start"] * (not self.timeline.now)
        return self._arrival()

    def operate(self, text: str) -> Iterator[Line]:
        run = self.session.run
        action = read_action(text, run.machine, run.monitor)
        run.act(action)
        self.timeline.edited()
        if action.tape is None:
            self._has_moved = False
            return self.proceed("")
        return iter([[f"Mounted {action.file}."]])

    def type_input(self, text: str) -> Iterator[Line]:
        advice = self.session.supply(File.typed("<input>", _needed(text, "input TEXT") + "\n"))
        yield from messages.diagnostics(advice)
        yield ["The machine will read that when it next needs input."]

    def _count_moves(self, text: str) -> int:
        if stop := self.session.run.stop:
            raise UsageError(f"the machine has stopped ({stop.kind}); `back`, `run` and the operator's actions move it")
        return _count(text)

    def _run_to(self, sites: Collection[int], allowed: Callable[[], bool] = lambda: True, leave: bool = True) -> None:
        def done() -> bool:
            here = self.timeline.here
            return self.stops.check(here) or (any(site in sites for site in here) and allowed())

        self.stops.look()
        self.timeline.forwards({*sites, *self.stops.sites}, self.stops.words, done, leave)
        self._has_moved = True
        if self.session.run.stop:
            self.stops.check(())

    def _arrival(self) -> Iterator[Line]:
        """What was printed on the way, why the machine stopped, and where it is."""
        self._has_moved, self._next_listed = True, None
        before, self._printed = self._printed, self._output()
        if self._printed.startswith(before) and (new := self._printed[len(before) :].strip("\n")):
            yield from ([(line, "green")] for line in new.split("\n"))
        if self.timeline.interrupted:
            yield [("Interrupted", "bold")]
        yield from ([(reason, "bold")] for reason in self.stops.reasons)
        stop = self.session.run.stop
        if stop and stop.code:
            statement = self.session.lines.span_at(self.timeline.probe.place)
            yield from messages.diagnostics([self.session.diagnose(stop, statement)])
        elif stop and stop.kind == "waiting":
            yield [("The machine is waiting for input: give it some with `input TEXT`.", "bold")]
        elif stop:
            yield [(f"The program has halted, after {self.timeline.now:,} instructions.", "bold")]
        else:
            yield from self.position()

    # Looking

    def position(self) -> Iterator[Line]:
        if line := self._line():
            yield [(f"{line.place} | ", "blue"), (line.text[:200].expandtabs(), "bold")]
        site, rows = self.session.run.machine.processor.site(), self.session.lines.rows
        token = next((rows[place] for place in self.timeline.here - {site} if place in rows), None)
        routine = rows[site].routine if site in rows else ""
        remark = f"token {token.text}" if token else routine and f"in {routine}"
        yield [
            f"=> {self.places.isa.show_address(site)}  ",
            (self.session.instruction(), "cyan"),
            (f"  {remark}", "dim"),
        ]

    def print_value(self, text: str) -> Iterator[Line]:
        run = self.session.run
        names = [text] if text else run.monitor.names(run.machine)
        if not names:
            yield ["There are no variables to show here."]
        for name in names:
            first, *more = (self.places.value(name) if text else self.places.variable(name) or "").split("\n")
            yield [(name, "cyan"), " = ", first]
            yield from ([line] for line in more)

    def backtrace(self, text: str) -> Iterator[Line]:
        lines, processor = self.session.lines, self.session.run.machine.processor
        stop, place = self.session.run.stop, self.timeline.probe.look(processor)
        frames = [stop.site if stop else place]
        if not lines.line_at(frames[0]) and self.timeline.probe.place >= 0:
            frames.append(self.timeline.probe.place)
        frames += self._callers()
        for number, site in enumerate(frames[:_MOST_FRAMES]):
            yield [(f"#{number:<2} ", "dim"), self.places.describe(site)]
        if len(frames) > _MOST_FRAMES:
            yield [f"and {len(frames) - _MOST_FRAMES:,} more"]

    def registers(self, text: str) -> Iterator[Line]:
        machine, isa = self.session.run.machine, self.places.isa
        for name, value in machine.registers().items():
            yield [(f"{name:13}", "cyan"), str(value)]
        clock = machine.processor.clock
        yield [(f"{'clock':13}", "cyan"), f"{clock} ({duration(float(clock * isa.unit_seconds))})"]
        yield [(f"{'instructions':13}", "cyan"), str(self.timeline.now)]

    def examine(self, text: str) -> Iterator[Line]:
        """`x ADDRESS`, `x/COUNT ADDRESS` or `x ADDRESS COUNT`."""
        first, _, second = _needed(text, "x/COUNT ADDRESS").partition(" ")
        where, count = (second, first[1:].rstrip("dgiuwx")) if first.startswith("/") else (first, second.strip())
        start, machine, isa = (
            self.places.address(_needed(where, "x/COUNT ADDRESS")),
            self.places.machine,
            self.places.isa,
        )
        for address in range(start, min(start + _count(count), machine.store_size)):
            word = machine.processor.peek(address)
            figures = f"{isa.show_word(word):>12}  {signed(word, isa.word_bits):>12}  "
            yield [(f"{isa.show_address(address):>5}: ", "dim"), figures, (isa.disassemble(word), "cyan")]

    def assign(self, text: str) -> Iterator[Line]:
        name, equals, value = text.removeprefix("var ").removeprefix("variable ").partition("=")
        if not equals:
            name, _, value = name.strip().partition(" ")
        name, value = name.strip(), _needed(value.strip(), "set NAME = VALUE")
        places, machine = self.places, self.places.machine
        try:
            if places.variable(name) is not None:
                self.session.run.monitor.assign(machine, name, value)
            elif register := places.register(name):
                machine.set_register(register, value)
            else:
                machine.processor.poke(places.address(name), self._word(value))
        except (ValueError, ArithmeticError) as problem:
            reason = "it is not a number" if "literal" in str(problem) else problem
            raise UsageError(f"cannot set {name} to {quoted(value)}: {reason}") from None
        self.timeline.edited()
        return self.print_value(name)

    def _word(self, text: str) -> int:
        bits = self.places.isa.word_bits
        if not -(1 << bits - 1) <= int(text, 0) < 1 << bits:
            raise ValueError(f"a word has {bits} bits")
        return int(text, 0) % (1 << bits)

    def list_source(self, text: str) -> Iterator[Line]:
        if not self.places.sources:
            counter = self.places.isa.show_address(self.places.machine.program_counter())
            yield from self.examine(f"{text or counter} {_PAGE}")
            return
        here = self._line()
        source, first = self._next_listed if self._next_listed and not text else self._page_around(text, here)
        if first > source.line_count:
            raise UsageError(f"that was the end of {source.name}")
        for number in range(first, min(first + _PAGE, source.line_count + 1)):
            line = source.line(number)
            yield [(f"{'=>' if line == here else '':2} {number:3} | ", "blue"), line.text[:200].expandtabs()]
        self._next_listed = (source, first + _PAGE)

    def _page_around(self, text: str, here: Span | None) -> tuple[Source, int]:
        place = self.places.line(text)
        if not place:
            line = self.session.lines.line_at(self.places.sites(text)[0]) if text else here
            place = (line.source, line.line) if line else (self.places.sources[0], 1)
        return place[0], max(place[1] - _PAGE // 2, 1)

    def output(self, text: str) -> Iterator[Line]:
        return ([(line, "green")] for line in self._output().removesuffix("\n").split("\n"))

    def info(self, text: str) -> Iterator[Line]:
        topics = {"breakpoints": self._list_stops, "watchpoints": self._list_stops}
        topics |= {"registers": self.registers, "locals": self.print_value, "output": self.output}
        if not (chosen := [show for topic, show in topics.items() if text and topic.startswith(text.lower())]):
            raise UsageError(f"`info` takes one of: {', '.join(topics)}")
        return chosen[0]("")

    def _list_stops(self, text: str) -> Iterator[Line]:
        return iter([[self.stops.describe(number)] for number in self.stops.numbered] or [["There are none."]])

    def _line(self) -> Span | None:
        self.timeline.probe.look(self.session.run.machine.processor)
        return self.session.lines.spans[self.timeline.probe.line]

    def _callers(self) -> list[int]:
        return list(self.session.run.monitor.backtrace(self.session.run.machine))

    def _output(self) -> str:
        return self.session.output + self.session.run.machine.paper.line


def _needed(text: str, form: str) -> str:
    if not text:
        raise UsageError(f"write it as: {form}")
    return text


def _count(text: str) -> int:
    if text and not (text.isdecimal() and len(text) < 19 and int(text)):
        raise UsageError(f"{quoted(text)} is not a count")
    return int(text or 1)
