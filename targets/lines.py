"""Ties the sites of a running machine to the lines of its source."""

from collections.abc import Iterator

from grammars.source import Span
from targets.image import DebugInfo, Row
from targets.probe import Probe


class Lines:
    """The source lines that have code, numbered from 1 for a probe. `spans[0]` is None: no line."""

    def __init__(self, debug: DebugInfo) -> None:
        self.debug = debug
        self.rows = {row.site: row for row in debug.rows}
        self.spans: list[Span | None] = [None]
        self._numbers: dict[int, int] = {}
        known: dict[Span, int] = {}
        for row in debug.rows:
            if row.span:
                line = row.span.source.line(row.span.line)
                if line not in known:
                    known[line] = len(self.spans)
                    self.spans.append(line)
                self._numbers[row.site] = known[line]

    def probe(self) -> Probe:
        probe = Probe()
        for site, number in self._numbers.items():
            probe.own(site, number)
        for dispatch in self.debug.dispatches:
            probe.follow(dispatch.site, dispatch.pointer, dispatch.shift, dispatch.mask, dispatch.base)
        return probe

    def line_at(self, site: int) -> Span | None:
        return self.spans[self._numbers.get(site, 0)]

    def span_at(self, site: int) -> Span | None:
        """The statement that a site was compiled from."""
        return row.span if (row := self.rows.get(site)) else None

    def code(self) -> Iterator[Row]:
        """The rows that run and belong to a line."""
        return (row for row in self.debug.rows if row.span and row.time is not None)
