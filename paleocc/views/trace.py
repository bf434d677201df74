"""One line for each instruction obeyed: the clock, the address, the instruction, what changed, the source line."""

from collections.abc import Collection, Iterator, Sequence

from grammars.diagnostics import UsageError, quoted, suggestion
from paleocc.session import Session
from paleocc.styled import Line
from targets.probe import SITES, Probe

_BATCH = 200
_MOST_WORDS = 4


class Tracer:
    """`only` lists routines and address ranges; with none, everything is traced."""

    def __init__(self, session: Session, only: Sequence[str], probe: Probe | None) -> None:
        self.session = session
        self.isa = session.loadable.target.isa
        self.probe = probe or session.lines.probe()
        self.wanted = {site for where in only for site in self._sites(where)}
        for site in self.wanted:
            self.probe.mark(site, True)

    def _sites(self, where: str) -> Collection[int]:
        if sites := self.session.lines.routine_sites(where):
            return sites
        first, _, last = where.replace("..", "-").partition("-")
        try:
            sites_in_range = range(SITES)[self.isa.read_address(first) : self.isa.read_address(last or first) + 1]
        except ValueError:
            sites_in_range = range(0)
        if not sites_in_range:
            help = suggestion(where, {row.routine for row in self.session.lines.debug.rows})
            message = f"{quoted(where)} is neither a routine nor a range of addresses, FROM-TO"
            raise UsageError(f"{message}; {help or '`paleocc list` shows both'}")
        return sites_in_range

    def advance(self, most: int | None) -> list[Line]:
        """Trace a few instructions, or run quickly on towards the next that is wanted."""
        session, lines = self.session, list[Line]()
        while not session.run.stop and len(lines) < (most or _BATCH):
            processor = session.run.machine.processor
            if self.wanted and not self.wanted & {processor.site(), self.probe.look(processor)}:
                session.advance(most, self.probe)
                break
            lines += self._step()
        return lines

    def _step(self) -> Iterator[Line]:
        """Yields nothing if the machine only stopped for its input."""
        session, machine = self.session, self.session.run.machine
        processor = machine.processor
        clock, count, site, place = (
            processor.clock,
            processor.instructions,
            processor.site(),
            self.probe.look(processor),
        )
        instruction, counter = session.instruction(), machine.program_counter()
        registers, store = machine.registers(), processor.words(machine.store_size)
        self.probe.passed = count
        session.advance(1, self.probe)
        if processor.instructions == count:
            return
        moves = [(name, registers[name], value) for name, value in machine.registers().items() if name in registers]
        words = list(_differences(store, processor.words(machine.store_size), 0))
        if len(words) <= _MOST_WORDS:
            moves += (
                (f"[{self.isa.show_address(address)}]", store[address], processor.peek(address)) for address in words
            )
        # The address column already shows the program counter.
        boring = tuple(map(self.isa.show_address, (counter, machine.program_counter())))
        changes = [f"{name}={new}" for name, old, new in moves if old != new and (str(old), str(new)) != boring]
        if len(words) > _MOST_WORDS:
            changes.append(f"[{words[0]}..{words[-1]}] changed")
        if place != site and (token := session.lines.rows.get(place)):
            changes.append(f"(token {token.text})")
        line = session.lines.spans[self.probe.line]
        yield [
            (f"{clock:12} {self.isa.show_address(site):>6}  ", "dim"),
            (f"{instruction:22} ", "cyan"),
            f"{' '.join(changes):24} ",
            (line.place if line else "", "blue"),
        ]


def _differences(old: list[int], new: list[int], start: int) -> Iterator[int]:
    """By halves, since comparing whole lists is far quicker than comparing their words one by one."""
    if old == new:
        return
    if half := len(old) // 2:
        yield from _differences(old[:half], new[:half], start)
        yield from _differences(old[half:], new[half:], start + half)
    else:
        yield start
