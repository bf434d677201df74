"""Puts a whole program together, and fits it into the store.

A program that would leave too little workspace is compiled compactly. If that is not enough, only its
beginning is compiled, and the rest follows the image on the tape, for the scanner to read.
"""

from bisect import bisect_left
from collections.abc import Sequence
from functools import cache
from itertools import takewhile

from attrs import evolve

from compilers.fred.ast import Call, Dialect, Tape, Text
from compilers.fred.codegen import tables
from compilers.fred.codegen.bodies import compile_body, compile_tape
from compilers.fred.codegen.emitter import Emitter
from compilers.fred.codegen.operands import Shared
from compilers.fred.codegen.strings import Strings, shown
from compilers.fred.monitor import FredMonitor
from compilers.fred.optimise import Effort, plan
from compilers.fred.parse import excerpt
from compilers.fred.survey import Survey, can_compile
from compilers.fred.values import DEFINITION_WORDS, STRING_HEADER, WINDOW
from grammars.source import Excerpt
from runtime import library
from targets import linker
from targets.elliott903 import assembler, initial_instructions
from targets.elliott903.charset import Telecode
from targets.elliott903.formats import FIRST_LOADED, LOADER
from targets.elliott903.isa import ISA, MODULE
from targets.image import DebugInfo, Region, Row
from targets.symbolic import Routine, at
from targets.target import Build

_LIBRARY = ("start", "state", "calls", "definitions", "arithmetic", "text", "items", "joining", "scanner", "workspace")

_WORKSPACE = {Effort.SPECULATIVE: 3000, Effort.COMPACT: 2000, Effort.PLAIN: 2000}
"""The words that must be left free for code of each kind to be worth its room."""

_LEAST_WORKSPACE = 2 * WINDOW


def build(tapes: Sequence[Tape], dialect: Dialect, telecode: Telecode, store: int, optimise: bool) -> Build:
    nodes = [node for tape in tapes for node in tape.nodes]
    most, size = 0, 0
    for node in takewhile(lambda node: can_compile([node]), nodes):
        if (size := size + len(node.written.text)) > 2 * MODULE:
            break
        most += 1

    def attempt(count: int, effort: Effort) -> _Program:
        return _Program(nodes[:count], nodes[count:], effort, dialect, telecode, store)

    efforts = (Effort.SPECULATIVE, Effort.COMPACT) if optimise else (Effort.PLAIN,)
    for effort in efforts:
        if (program := attempt(most, effort)).spare >= _WORKSPACE[effort]:
            return program.link(tapes)
    count = bisect_left(range(1, most), True, key=lambda count: attempt(count, effort).spare < _WORKSPACE[effort])
    program = attempt(count, effort)
    if program.spare < _LEAST_WORKSPACE:
        help = "define less, or give the machine more: --set store=16384"
        linker.too_big(_LEAST_WORKSPACE - program.spare, "words", program.sizes(), tapes[0].written.part(0, 0), help)
    return program.link(tapes)


class _Program:
    """The routines for the `compiled` nodes. `spare` is the workspace less what the `rest` is sure to define."""

    def __init__(
        self,
        compiled: Sequence[Text | Call],
        rest: Sequence[Text | Call],
        effort: Effort,
        dialect: Dialect,
        telecode: Telecode,
        store: int,
    ) -> None:
        self.rest, self.dialect, self.telecode = rest, dialect, telecode
        self.survey = survey = Survey(compiled, dialect, with_templates=effort == Effort.SPECULATIVE)
        self.entries = {text: f"M{number}" for number, text in enumerate(survey.bodies, 1)}
        self.items_kept: dict[str, int] = {}
        self.shared = Shared(Strings(dialect, self.entries), self.entries)
        steps = plan(compiled, survey, min(effort, Effort.COMPACT))  # The tape itself runs only once.
        own = [compile_tape(steps, "READER" if rest else "STOP", telecode, self.shared), *self._bodies(effort)]
        own += [*self.shared.strings.lay_out(), self._temporaries(), tables.tables(dialect, telecode)]
        vector, *others = _library()
        routines = linker.reached([vector, tables.built_ins(), *own, *others, tables.bounds(0, 0)], ["VECTOR"])
        self.routines = [*routines[:-1], linker.pool(routines)]
        self.end = FIRST_LOADED + sum(len(part.words) for part in (*self.routines, routines[-1]))
        # The initial instructions lie across the end of the first module, so a larger store's workspace is above it.
        self.workspace = range(self.end, initial_instructions.FIRST) if store == MODULE else range(MODULE, store)
        self.promised = [_definition_size(node) for node in compiled], [_definition_size(node) for node in rest]
        self.spare = self.workspace.stop - self.workspace.start - self._needed()
        if self.end > LOADER:
            self.spare = min(self.spare, LOADER - self.end)

    def _bodies(self, effort: Effort) -> list[Routine]:
        routines: dict[str, Routine] = {}
        for text, body in sorted(self.survey.bodies.items(), key=lambda pair: _reading_order(pair[0])):
            name = f"*{shown(body.name)}"
            if name in routines:
                name += f" ({self.entries[text]})"
            steps = plan(body.nodes, self.survey, effort)
            self.items_kept[name] = body.items
            routines[name] = compile_body(name, self.entries[text], body, steps, self.shared)
        return list(routines.values())

    def _temporaries(self) -> Routine:
        out = Emitter("temporaries", "data")
        for number in range(self.shared.temporaries):
            out.label(f"T{number}")
            out.data("+0")
        return out.finish()

    def _needed(self) -> int:
        compiled, rest = self.promised
        return DEFINITION_WORDS * sum(map(bool, compiled)) + sum(rest)

    def sizes(self) -> list[tuple[str, int]]:
        definitions = [("definitions and their text", self._needed()), ("the least workspace", _LEAST_WORKSPACE)]
        return [("the run-time library and its tables", self.end - FIRST_LOADED), *definitions]

    def link(self, tapes: Sequence[Tape]) -> Build:
        bounds = tables.bounds(self.workspace.start, self.workspace.stop)
        image, debug = linker.link(linker.place([*self.routines, bounds], FIRST_LOADED), at("VECTOR"), ISA)
        following = _following(tapes, self.rest[0]) if self.rest else []
        data = self.telecode.encode("".join(part.text for part in following) + ">") if following else b""
        written = self.shared.strings.written | self.shared.rescanned
        monitor = FredMonitor(
            debug,
            self.dialect,
            {debug.symbols[label]: text for label, text in written.items() if label in debug.symbols},
            self.items_kept,
            {data: following} if data else {},
        )
        return Build(evolve(image, data=data), self._readable(debug, following), monitor)

    def _readable(self, debug: DebugInfo, following: Sequence[Excerpt]) -> DebugInfo:
        """With each macro's name as a label, and without the library's private names among the symbols."""
        names = {self.entries[text]: shown(body.name) for text, body in self.survey.bodies.items()}

        def labelled(row: Row) -> Row:
            own = tuple(label.removeprefix(f"{row.routine}.") for label in row.labels)
            return evolve(row, labels=(*(names[label] for label in own if label in names), *own)) if own else row

        symbols = {region.name: region.start for region in debug.regions if region.name in debug.symbols}
        workspace = [Region("definitions, strings and frames", self.workspace.start, len(self.workspace), "stack")]
        if self.workspace.start > self.end:
            workspace.insert(0, Region("unused", self.end, MODULE - self.end, "free"))
        notes = ["Jump to 8 to run the program again, or to 14 to read a subsequent tape."]
        if following:
            start = following[0].part(0, 0)
            notes.append(
                f"From line {start.line} of {start.source.name} the source is not compiled. "
                "It follows the program on the tape, and is scanned as it is read."
            )
        return DebugInfo(list(map(labelled, debug.rows)), symbols, [*debug.regions, *workspace], notes=notes)


@cache
def _library() -> list[Routine]:
    """VECTOR comes first."""
    files = (library("elliott903", f"{name}.asm", assembler.parse) for name in _LIBRARY)
    return [routine for routines in files for routine in routines if routine.words or routine.equates]


def _reading_order(text: Text) -> tuple[str, int]:
    return text.written.source.name, text.span.start


def _definition_size(node: Text | Call) -> int:
    """What a constant definition on the tape takes of the workspace, if it is scanned."""
    if isinstance(node, Call) and node.name == "DEF" and (name := node.constant(1)) and (value := node.constant(2)):
        return DEFINITION_WORDS + 2 * STRING_HEADER + len(name.text) + len(value.text)
    return 0


def _following(tapes: Sequence[Tape], first: Text | Call) -> list[Excerpt]:
    """The source from a node to the end."""
    number = next(number for number, tape in enumerate(tapes) if first in tape.nodes)
    tape, before = tapes[number].written, tapes[number].nodes[: tapes[number].nodes.index(first)]
    start = bisect_left(tape.offsets, first.span.start)
    if isinstance(first, Text):  # It may begin with a quote, which its span leaves out.
        start = bisect_left(tape.offsets, before[-1].span.end) if before else 0
    return [excerpt(tape, start), *(later.written for later in tapes[number + 1 :])]
