"""Frames of a run for the page's slider: every instruction of a short run, and even samples of a long one."""

import json
from collections.abc import Mapping, Sequence
from itertools import pairwise

from attrs import frozen

from grammars.source import Span
from paleocc.result import Result
from paleocc.session import Session
from paleocc.styled import duration, visible
from targets.machine import Panel
from targets.probe import Probe

_FRAMES = 400
_BYTES = 600_000
_PRINTING = 100_000
_LINE = 400


@frozen
class _Frame:
    """`cells` are the rows of all the panels, end to end."""

    facts: Mapping[str, object]
    cells: Sequence[str]


def record(session: Session, result: Result, lines: Mapping[Span, int]) -> Mapping[str, object]:
    """Run a session from its start to where `result` ended."""
    probe, total = session.lines.probe(), result.instructions
    frames = [_frame(session, probe, lines)]
    for goal in sorted({-(-total * number // _FRAMES) for number in range(1, _FRAMES + 1)}):
        while not session.run.stop and session.run.instructions < goal:
            session.advance(goal - session.run.instructions, probe)
        if goal == total:
            session.run.machine.finish()
            session.printed.append(session.run.machine.paper.take())
        frames.append(_frame(session, probe, lines))
    while len(json.dumps(kept := _differences(frames))) > _BYTES and len(frames) > 2:
        frames = [*frames[:-1:2], frames[-1]]
    machine = session.run.machine
    cut = "\n(The page holds no more of the printing.)" * (len(result.output) > _PRINTING)
    return {
        "frames": kept,
        "sampled": len(frames) <= total,
        "printing": visible(result.output[:_PRINTING]) + cut,
        "panels": [_shape(panel) for panel in machine.panels()],
    }


def _frame(session: Session, probe: Probe, lines: Mapping[Span, int]) -> _Frame:
    machine, stop = session.run.machine, session.run.stop
    processor, unit = machine.processor, session.loadable.target.isa.unit_seconds
    place = probe.look(processor)
    line = session.lines.spans[probe.line]
    facts = {
        "count": processor.instructions,
        "time": duration(float(processor.clock * unit)),
        "sites": [stop.site] if stop else sorted({processor.site(), place}),
        "call": probe.place,
        "line": lines.get(line) if line else None,
        "registers": [[name, visible(str(value))] for name, value in machine.registers().items()],
        "printed": sum(map(len, session.printed)),
        "carriage": visible(machine.paper.line[-_LINE:]),
    }
    rows = (row for panel in machine.panels() for row in panel.rows)
    return _Frame(facts, [f"{row:x}" if isinstance(row, int) else row for row in rows])


def _differences(frames: Sequence[_Frame]) -> list[Mapping[str, object]]:
    """Each frame keeps only the cells that differ from the frame before."""
    kept: list[Mapping[str, object]] = [{**frames[0].facts, "cells": dict(enumerate(frames[0].cells))}]
    for before, frame in pairwise(frames):
        changed = {n: cell for n, (old, cell) in enumerate(zip(before.cells, frame.cells, strict=True)) if old != cell}
        kept.append({**frame.facts, "cells": changed})
    return kept


def _shape(panel: Panel) -> Mapping[str, object]:
    return {
        "kind": panel.kind,
        "title": panel.title,
        "rows": len(panel.rows),
        "bits": panel.bits,
        "labels": panel.labels,
    }
