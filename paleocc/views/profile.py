"""Where a run's machine time went: by source line, by routine, and by address."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping
from functools import cached_property

from attrs import frozen

from grammars.source import Span
from paleocc.session import Session
from paleocc.styled import WIDTH, Line, duration

_ROWS = 20
_BAR = 10
_EIGHTHS = " ▏▎▍▌▋▊▉"


@frozen
class Cost:
    """`time` is in the machine's unit, and includes the waits for devices and for the drum."""

    count: int = 0
    time: int = 0
    io: int = 0
    drum: int = 0

    def __add__(self, other: "Cost") -> "Cost":
        return Cost(self.count + other.count, self.time + other.time, self.io + other.io, self.drum + other.drum)

    def __sub__(self, other: "Cost") -> "Cost":
        return Cost(self.count - other.count, self.time - other.time, self.io - other.io, self.drum - other.drum)

    @property
    def computing(self) -> int:
        return self.time - self.io - self.drum


class Profile:
    """Run the session with `probe`, then read the tables. Each adds up to the whole run exactly."""

    def __init__(self, session: Session) -> None:
        self.session = session
        self.probe = session.lines.probe()
        self._isa = session.loadable.target.isa

    @cached_property
    def total(self) -> Cost:
        processor = self.session.run.machine.processor
        return Cost(processor.instructions, processor.clock, processor.io_time, processor.drum_time)

    @cached_property
    def sites(self) -> Mapping[int, Cost]:
        """Threaded tokens are among them, with a count but no time."""
        return {site: Cost(*figures) for site, figures in self.probe.by_site().items()}

    @cached_property
    def lines(self) -> Mapping[Span | None, Cost]:
        spans = self.session.lines.spans
        costs = {spans[number]: Cost(*figures) for number, figures in self.probe.by_line().items() if number}
        rest = self.total - sum(costs.values(), Cost())
        return costs if rest == Cost() else {**costs, None: rest}

    @cached_property
    def routines(self) -> Mapping[str | None, Cost]:
        costs: dict[str | None, Cost] = defaultdict(Cost)
        for site, cost in self.sites.items():
            if cost.time and (row := self.session.lines.rows.get(site)) and row.routine:
                costs[row.routine] += cost
        rest = self.total - sum(costs.values(), Cost())
        return costs if rest == Cost() else {**costs, None: rest}

    def to_json(self) -> dict[str, object]:
        lines = sorted(self.lines.items(), key=lambda pair: (pair[0].source.name, pair[0].line) if pair[0] else ("", 0))
        return {
            "lines": [
                {"file": line and line.source.name, "line": line and line.line, **self._figures(cost)}
                for line, cost in lines
            ],
            "routines": [{"routine": name, **self._figures(cost)} for name, cost in self.routines.items()],
            "addresses": [{"address": site, **self._figures(cost)} for site, cost in self.sites.items() if cost.time],
        }

    def _figures(self, cost: Cost) -> dict[str, float]:
        unit = self._isa.unit_seconds
        return {
            "instructions": cost.count,
            "cycles": cost.time,
            "machine_seconds": float(cost.time * unit),
            "io_seconds": float(cost.io * unit),
            "drum_seconds": float(cost.drum * unit),
        }

    def tables(self) -> Iterator[Line]:
        if self.session.loadable.recipe.format:
            costs = {self._isa.show_address(site): cost for site, cost in self.sites.items()}
            yield from self._table("address", costs.items())
            return
        several = len({line.source for line in self.lines if line}) > 1
        yield from self._table("line", ((_name(line, several), cost) for line, cost in self.lines.items()))
        if any(self.routines):
            yield from self._table("routine", ((name or "(none)", cost) for name, cost in self.routines.items()))

    def _table(self, heading: str, entries: Iterable[tuple[str, Cost]]) -> Iterator[Line]:
        rows = sorted(entries, key=lambda entry: -entry[1].time)
        if len(rows) > _ROWS + 1:
            rows[_ROWS:] = [(f"({len(rows) - _ROWS:,} others)", sum((cost for _, cost in rows[_ROWS:]), Cost()))]
        parts = ["computing", *(part for part in ("drum", "io") if getattr(self.total, part))]
        cells = [["count", *(part.replace("io", "devices") for part in parts)]]
        for _, cost in [*rows, ("", self.total)]:
            cells.append([f"{cost.count:,}", *(self._time(getattr(cost, part)) for part in parts)])
        widths = [max(map(len, column)) for column in zip(*cells, strict=True)]
        figures = ["".join(f"{cell:>{width}}  " for cell, width in zip(row, widths, strict=True)) for row in cells]
        room = max(WIDTH - len(figures[0]) - _BAR - 8, 12)
        yield []
        yield [(f"{figures[0]}{'share':>6} {'':{_BAR}} {heading}", "bold")]
        for (name, cost), text in zip(rows, figures[1:], strict=False):
            share = cost.time / max(self.total.time, 1)
            yield [f"{text}{share:6.1%} ", (_bar(share), "magenta"), " ", (name[:room], "cyan")]
        yield [(f"{figures[-1]}{'':{_BAR + 7}} in all, {self._time(self.total.time)}", "bold")]

    def _time(self, time: int) -> str:
        return duration(float(time * self._isa.unit_seconds)) if time else "-"


def _name(line: Span | None, with_file: bool) -> str:
    if not line:
        return "(no line)"
    return f"{line.place if with_file else line.line} {' '.join(line.text[:200].split())}"


def _bar(share: float) -> str:
    whole, eighths = divmod(round(share * _BAR * 8), 8)
    return ("█" * whole + _EIGHTHS[eighths])[:_BAR].ljust(_BAR)
