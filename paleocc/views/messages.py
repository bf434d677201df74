"""Diagnostics and a run's figures, as a person reads them."""

from collections.abc import Iterable, Iterator

from grammars.diagnostics import Diagnostic
from grammars.source import Span
from paleocc.result import Result
from paleocc.styled import Line, duration
from targets.instructions import InstructionSet

_COLOURS = {"error": "bold red", "warning": "bold yellow"}
_MARGIN = "bold blue"
_SHOWN = 100


def diagnostics(all_of_them: Iterable[Diagnostic]) -> Iterator[Line]:
    for each in all_of_them:
        colour = _COLOURS[each.severity]
        yield [(f"{each.severity}[{each.code}]", colour), (f": {each.message}", "bold")]
        if each.span:
            yield from _excerpt(each.span, colour)
        elif each.file:
            yield [(" --> ", _MARGIN), each.file]
        yield from (["  ", line] for note in each.notes for line in note.split("\n"))
        for number, line in enumerate(each.help.split("\n") if each.help else ()):
            yield ["      " if number else ("help: ", "bold green"), line]


def _excerpt(span: Span, colour: str) -> Iterator[Line]:
    """The line, or the part of a long one round the span, with carets under the span."""
    text, start = span.source.line(span.line).text, span.column - 1
    skipped = max(start - _SHOWN // 2, 0) if len(text) > _SHOWN else 0
    lead = "..." if skipped else ""
    before = (lead + text[skipped:start]).expandtabs()
    marked = (lead + text[skipped : min(start + span.end - span.start, skipped + _SHOWN)]).expandtabs()
    shown = (lead + text[skipped : skipped + _SHOWN]).expandtabs() + "..." * (len(text) > skipped + _SHOWN)
    gutter = " " * len(str(span.line))
    yield [(f"{gutter}--> ", _MARGIN), f"{span.source.name}:{span.line}:{span.column}"]
    yield [(f"{span.line} | ", _MARGIN), shown]
    yield [(f"{gutter} | ", _MARGIN), " " * len(before), ("^" * max(len(marked) - len(before), 1), colour)]


def statistics(result: Result, isa: InstructionSet) -> Iterator[Line]:
    figures = {
        "stop": result.stop,
        "instructions": f"{result.instructions:,}",
        "machine time": duration(result.machine_seconds),
        "cycles": f"{result.cycles:,} ({isa.time_unit})",
        "busy": duration(result.machine_seconds - result.io_seconds),
        "input, output": duration(result.io_seconds),
        "size": "" if result.size is None else f"{result.size:,} {isa.word_name}",
    }
    return ([(f"{name:14}", "dim"), value] for name, value in figures.items() if value)
