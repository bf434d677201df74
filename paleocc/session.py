"""One run from start to result: it runs in slices, gathers the printing, and names the line of a fault."""

import time
from collections.abc import Sequence
from functools import cached_property
from typing import TYPE_CHECKING

from attrs import frozen

from grammars.diagnostics import Diagnostic, error, warning
from grammars.reading import File
from grammars.source import Span
from paleocc.loadable import Loadable
from paleocc.result import Result
from targets.image import DebugInfo
from targets.machine import Stop

if TYPE_CHECKING:
    from targets.lines import Lines
    from targets.probe import Probe

OUTPUT_LIMIT = 20_000_000
"""Characters that a run may print while it has a step limit."""

_SLICE_SECONDS = 0.02
_CHECKPOINT_SECONDS = 0.25


@frozen
class Moment:
    """A point in a session that it can be taken back to."""

    instructions: int
    snapshot: bytes
    pieces_printed: int
    characters_printed: int


class Session:
    def __init__(
        self,
        loadable: Loadable,
        inputs: Sequence[File | bytes] = (),
        then: Sequence[str] = (),
        max_steps: int | None = None,
        can_ask: bool = False,
    ) -> None:
        self.loadable = loadable
        self.run = loadable.start(inputs, then, max_steps, can_ask)
        self.inputs = [each for each in inputs if isinstance(each, File)]
        advice = (self.run.monitor.advise(self.inputs[: count + 1]) for count in range(len(self.inputs)))
        self.warnings = [*loadable.warnings, *(each for some in advice for each in some)]
        self.printed: list[str] = []
        self.spent_budget = True
        self._printed_size = 0
        self._slice = 1000
        self._checkpoints = [self.run.snapshot()]
        self._checkpoint_due = time.monotonic() + _CHECKPOINT_SECONDS

    @property
    def output(self) -> str:
        return "".join(self.printed)

    @property
    def files_read(self) -> list[str]:
        mounted = [action.file for action in self.run.actions if action.file]
        return [file.name for file in (*self.loadable.recipe.files, *self.inputs)] + mounted

    @cached_property
    def lines(self) -> "Lines":
        from targets.lines import Lines

        return Lines(DebugInfo() if self.loadable.recipe.format else self.loadable.build.debug)

    def instruction(self) -> str:
        """The next instruction: in the listing's words, unless the program has changed it."""
        machine = self.run.machine
        word, row = machine.processor.peek(machine.program_counter()), self.lines.rows.get(machine.processor.site())
        return row.text if row and row.word == word else self.loadable.target.isa.disassemble(word)

    def advance(self, most: int | None = None, probe: "Probe | None" = None) -> bool:
        """Run for a moment, or for `most` instructions if that is less. Returns whether the probe trapped."""
        started, before = time.monotonic(), self.run.instructions
        budget = min(self._slice, most or self._slice)
        trapped = self.run.advance(budget, probe)
        self.spent_budget = self.run.instructions - before == budget
        now = time.monotonic()
        if now - started > 2 * _SLICE_SECONDS:
            self._slice = max(self._slice // 2, 1)
        elif now - started < _SLICE_SECONDS / 2 and self.run.instructions - before == self._slice:
            self._slice *= 2
        self._gather()
        if now > self._checkpoint_due and not self.run.stop:
            self._checkpoints = [self._checkpoints[-1], self.run.snapshot()]
            self._checkpoint_due = now + _CHECKPOINT_SECONDS
        return trapped

    def _gather(self) -> None:
        run, paper = self.run, self.run.machine.paper
        if text := paper.take():
            self.printed.append(text)
            self._printed_size += len(text)
        if run.limit and not run.stop and self._printed_size + paper.column > OUTPUT_LIMIT:
            message = f"the program was still running after printing {OUTPUT_LIMIT:,} characters"
            help = "if it is not in an endless loop, lift the limit with --max-steps 0"
            run.stop = Stop("limit", run.machine.processor.site(), "step-limit", message, help)

    def moment(self) -> Moment:
        return Moment(self.run.instructions, self.run.snapshot(), len(self.printed), self._printed_size)

    def return_to(self, moment: Moment) -> None:
        self.run.restore(moment.snapshot)
        del self.printed[moment.pieces_printed :]
        self._printed_size = moment.characters_printed
        self._checkpoints = [moment.snapshot]

    def supply(self, file: File) -> Sequence[Diagnostic]:
        """Give the machine one more input. Returns any warnings about it."""
        tape = self.run.monitor.punch(self.run.machine, file)
        self.inputs.append(file)
        self.run.supply(tape)
        return self.run.monitor.advise(self.inputs)

    def recover(self) -> bool:
        """After a fault at a prompt, set the program going again if it knows how."""
        run = self.run
        if not (run.stop and run.stop.kind == "fault" and run.monitor.recover(run.machine, run.stop)):
            return False
        run.stop = None
        self._checkpoints = [run.snapshot()]
        return True

    def finish(self) -> Result:
        """The result of a run that has stopped."""
        run, unit = self.run, self.loadable.target.isa.unit_seconds
        assert run.stop
        if run.stop.kind == "waiting":
            run.stop = run.monitor.starved(run.machine, run.stop)
        passed = [warning(stop.code, stop.message, self.loadable.name, stop.help) for stop in run.passed_faults]
        last = [self.diagnose(run.stop)] if run.stop.code else []
        state = run.monitor.state(run.machine)
        run.machine.finish()
        self._gather()
        processor = run.machine.processor
        return Result(
            output=self.output,
            stop=run.stop.kind,
            instructions=processor.instructions,
            cycles=processor.clock,
            machine_seconds=float(processor.clock * unit),
            io_seconds=float(processor.io_time * unit),
            size=self.loadable.size,
            diagnostics=(*self.warnings, *passed, *last),
            state=state,
            punched=run.machine.punched(),
        )

    def diagnose(self, stop: Stop, statement: Span | None = None) -> Diagnostic:
        """`statement` is the one last obeyed, if the caller has kept track."""
        where = stop.span or self.lines.span_at(stop.site) or statement or self._last_statement() or self.loadable.name
        return (error if stop.kind in ("fault", "limit") else warning)(stop.code, stop.message, where, stop.help)

    def _last_statement(self) -> Span | None:
        """The statement that called the library. A plain run does not keep track, so run the last stretch again."""
        if len(self.lines.spans) == 1:
            return None
        again, probe = self.run.branch(self._checkpoints[0]), self.lines.probe()
        while not again.stop and again.instructions < self.run.instructions:
            again.advance(min(self._slice, self.run.instructions - again.instructions), probe)
            again.machine.paper.take()
        return self.lines.span_at(probe.place)
