"""The listing: source lines among their code, then the symbols and the store map."""

from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import groupby
from textwrap import wrap

from grammars.source import Source, Span
from paleocc.loadable import Loadable
from paleocc.styled import WIDTH, Line, wrapped
from targets.image import DebugInfo, Row
from targets.instructions import InstructionSet

_LABEL = 9
_REPEATS = 4
"""This many equal words of data in a row are shown as one."""


def title(loadable: Loadable) -> str:
    recipe, target = loadable.recipe, loadable.target
    what = recipe.toolchain.language.title if recipe.kind == "source" else recipe.kind.replace("native", "an image")
    size = loadable.build.image.size if loadable.size is None else loadable.size
    return f"{what} for the {target.title}, {size:,} {target.isa.word_name}"


def listing(loadable: Loadable) -> Iterator[Line]:
    debug, isa = loadable.build.debug, loadable.target.isa
    yield from wrapped(f"{loadable.name}: {title(loadable)}", style="bold")
    yield []
    columns = Columns(debug.rows, isa)
    yield columns.heading()
    yield from _code(debug.rows, columns, _Interleaver(debug.rows, echo=loadable.recipe.kind == "source"))
    yield from _symbols(debug, isa)
    yield from _store_map(debug, isa)
    for note in debug.notes:
        yield []
        for line in note.split("\n"):
            yield from wrapped(line.lstrip(), line[: -len(line.lstrip())])


def listing_json(loadable: Loadable) -> dict[str, object]:
    debug, isa = loadable.build.debug, loadable.target.isa
    rows = [
        {
            "address": row.address,
            "word": row.word,
            "text": row.text,
            "time": row.time,
            "routine": row.routine or None,
            "file": row.span.source.name if row.span else None,
            "line": row.span.line if row.span else None,
            "labels": list(row.labels),
            "note": row.note,
        }
        for row in debug.rows
    ]
    return {
        "machine": loadable.target.name,
        "size": loadable.size,
        "entry": loadable.build.image.entry,
        "time_unit_seconds": float(isa.unit_seconds),
        "rows": rows,
        "symbols": dict(debug.symbols),
        "store_map": [{"name": r.name, "start": r.start, "size": r.size, "kind": r.kind} for r in debug.regions],
        "notes": list(debug.notes),
    }


def folded(rows: Sequence[Row]) -> Iterator[tuple[Row, int]]:
    """Each row, with the number of equal rows of data after it that need not be shown."""
    start = 0
    while start < len(rows):
        row, end = rows[start], start + 1
        while row.time is None and end < len(rows) and _repeats(rows[end], rows[end - 1]):
            end += 1
        if end - start < _REPEATS:
            end = start + 1
        yield row, end - start - 1
        start = end


def _repeats(row: Row, before: Row) -> bool:
    alike = (row.word, row.time, row.routine, row.span) == (before.word, before.time, before.routine, before.span)
    return alike and not row.labels and row.address == before.address + 1


class Columns:
    """Lays out rows, in columns as wide as this program needs."""

    def __init__(self, rows: Sequence[Row], isa: InstructionSet) -> None:
        self.isa = isa
        self.address = max([4, *(len(isa.show_address(row.address)) for row in rows)])
        self.word = max([4, *(len(isa.show_word(row.word)) for row in rows)])
        # A unit finer than a microsecond reads best as decimals of one.
        self.micros = float(isa.unit_seconds * 1_000_000)
        self.unit = "µs" if self.micros < 1 else isa.time_unit
        self.time = max([len(self.unit), *(len(self._time(row)) for row in rows)])
        self.label = _LABEL if any(row.labels for row in rows) else 0
        lengths = sorted(len(row.text) for row in rows if row.time is not None)
        self.text = min(lengths[len(lengths) * 19 // 20], 26) if lengths else 0
        self.indent = self.address + self.word + self.time + 8

    def _time(self, row: Row) -> str:
        if row.time is None:
            return ""
        return f"{row.time * self.micros:.1f}" if self.micros < 1 else str(row.time)

    def heading(self) -> Line:
        names = f"  {'at':>{self.address}}  {'word':>{self.word}}  {self.unit:>{self.time}}  "
        return [(f"{names}{'':{self.label}}code", "dim")]

    def row(self, row: Row) -> Iterator[Line]:
        labels = [f"{label}:" for label in row.labels]
        beside = labels.pop() if labels and len(labels[-1]) < self.label else ""
        for label in labels:
            yield [" " * self.indent, (label[: WIDTH - self.indent], "yellow")]
        figures = (
            f"  {self.isa.show_address(row.address):>{self.address}}  {self.isa.show_word(row.word):>{self.word}}"
            f"  {self._time(row):>{self.time}}  "
        )
        room = WIDTH - self.indent - self.label
        text = (row.text if len(row.text) <= room else row.text[: room - 3] + "...").ljust(self.text)
        start: Line = [(figures, "dim"), (beside.ljust(self.label), "yellow"), (text, "cyan")]
        used = self.indent + self.label + len(text)
        if not row.note or used + 4 + len(row.note) <= WIDTH:
            yield [*start, (f"  ; {row.note}" if row.note else "", "dim")]
        elif WIDTH - used >= 24:
            first, *rest = wrapped(row.note, " " * (used + 4), "dim")
            yield [*start, ("  ; ", "dim"), first[1]]
            yield from rest
        else:
            yield start
            yield from wrapped(row.note, (" " * (self.indent + self.label + 2) + "; ", "dim"), "dim")


class _Interleaver:
    """Chooses the source lines to show before a row: its own, and those above it that have no code."""

    def __init__(self, rows: Sequence[Row], echo: bool) -> None:
        self.echo = echo
        self.has_code = {(row.span.source, row.span.line) for row in rows if row.span}
        self.several_files = len({source for source, _ in self.has_code}) > 1
        self.shown: set[tuple[Source, int]] = set()
        self.latest: tuple[Source, int] | None = None

    def before(self, span: Span | None) -> Iterator[Line]:
        if not span or (span.source, span.line) == self.latest:
            return
        source, first = span.source, span.line
        if self.several_files and (not self.latest or self.latest[0] is not source):
            yield from wrapped(source.name, ("     | in ", "blue"), "blue")
        self.latest = (source, span.line)
        while first > 1 and (source, first - 1) not in self.has_code and (source, first - 1) not in self.shown:
            first -= 1
        last = span.line - (not self.echo)
        ends = source.position(max(span.end - 1, span.start))[0]
        while last < ends and (source, last + 1) not in self.has_code and (source, last + 1) not in self.shown:
            last += 1
        for number in range(first, last + 1):
            self.shown.add((source, number))
            if text := source.line(number).text.expandtabs().rstrip():
                for count, part in enumerate(wrap(text, WIDTH - 7, subsequent_indent="    ", break_on_hyphens=False)):
                    yield [(f"{'' if count else number:>4} | ", "blue"), (part, "bold")]


def _code(rows: Sequence[Row], columns: Columns, interleaver: _Interleaver) -> Iterator[Line]:
    for routine, its_rows in groupby(rows, key=lambda row: row.routine):
        if routine:
            yield []
            yield [(f"-- {routine[: WIDTH - 8]} ".ljust(WIDTH, "-"), "magenta")]
            interleaver.latest = None
        for row, repeats in folded(list(its_rows)):
            yield from interleaver.before(row.span)
            yield from columns.row(row)
            if repeats:
                yield [" " * (columns.indent + columns.label), (f"and {repeats:,} more of the same", "dim")]


def _symbols(debug: DebugInfo, isa: InstructionSet) -> Iterator[Line]:
    cells = [(name[:40], isa.show_address(address)) for name, address in sorted(debug.symbols.items())]
    if not cells:
        return
    yield []
    yield [("Symbols", "bold")]
    width = max(len(name) + len(address) + 1 for name, address in cells)
    height = -(-len(cells) // max(WIDTH // (width + 2), 1))
    for line in range(height):
        pieces = (
            (f"  {name} ", (address.rjust(width - len(name) - 1), "dim")) for name, address in cells[line::height]
        )
        yield [piece for pair in pieces for piece in pair]


def _store_map(debug: DebugInfo, isa: InstructionSet) -> Iterator[Line]:
    if not debug.regions:
        return
    yield []
    yield [("Store map", "bold")]
    totals: Counter[str] = Counter()
    width = max(4, *(len(isa.show_address(region.start + max(region.size - 1, 0))) for region in debug.regions))
    yield [(f"  {'from':>{width}}  {'to':>{width}}  {'size':>6}  {'kind':8} name", "dim")]
    for region in debug.regions:
        totals[region.kind] += region.size
        first, last = (isa.show_address(at) for at in (region.start, region.start + max(region.size - 1, 0)))
        figures = f"  {first:>{width}}  {last:>{width}}  {region.size:6}  {region.kind:8} "
        yield from wrapped(region.name, (figures, "dim"))
    sums = ", ".join(f"{kind} {size:,}" for kind, size in totals.items())
    yield from wrapped(sums, f"  {isa.word_name.capitalize()}: ")
