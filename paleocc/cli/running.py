"""`paleocc run`: a session with a person watching."""

import sys
import time
from argparse import Namespace
from collections.abc import Iterable
from typing import TYPE_CHECKING

from grammars.diagnostics import CompileError, Diagnostic
from grammars.reading import File
from paleocc import saving
from paleocc.cli.opening import STDIN, open_session
from paleocc.result import Result
from paleocc.styled import duration, show
from paleocc.terminal import Screen
from paleocc.views import messages

if TYPE_CHECKING:
    from paleocc.views.profile import Profile
    from paleocc.views.trace import Tracer
    from targets.probe import Probe

_QUIET_SECONDS = 1.5
_REAL_TIME_SLICE = 8


class Runner:
    def __init__(self, options: Namespace) -> None:
        self.options = options
        self.invited = STDIN in (*options.input, *options.files)
        self.can_ask = sys.stdin.isatty() and (self.invited or not (options.json or options.input))
        self.session = open_session(options, self.can_ask)
        self.screen = Screen(silent=options.json)
        self.profile: Profile | None = None
        self.tracer: Tracer | None = None
        self._shown = 0
        if options.punch:
            saving.check_destination(options.punch, self.session.files_read)
        if options.profile:
            from paleocc.views import profile

            self.profile = profile.Profile(self.session)
        if options.trace or options.trace_only:
            from paleocc.views import trace

            self.tracer = trace.Tracer(self.session, options.trace_only, self._probe)

    @property
    def _probe(self) -> "Probe | None":
        return self.profile.probe if self.profile else None

    def run(self) -> Result:
        session, options = self.session, self.options
        self._report(session.warnings)
        try:
            self._run_to_stop()
            while self.can_ask and self._consult():
                self._run_to_stop()
            result = session.finish()
            self._show_printing()
        finally:
            self.screen.start_line()
        self._report(result.diagnostics[len(session.warnings) :])
        if not options.json:
            show(([(f"{name} = ", "dim"), value] for name, value in result.state.items()), sys.stderr)
        if self.profile:
            show(self.profile.tables(), sys.stderr)
        if options.stats:
            show(messages.statistics(result, session.loadable.target.isa), sys.stderr)
        punched = {options.punch: result.punched} if options.punch else {}
        saving.save_all({**session.run.machine.products(), **punched}, session.files_read)
        return result

    def _run_to_stop(self) -> None:
        session, real_time = self.session, self.options.real_time
        started, machine_started = time.monotonic(), self._machine_seconds()
        note_due = started + _QUIET_SECONDS
        while not session.run.stop:
            if self.tracer:
                show(self.tracer.advance(_REAL_TIME_SLICE if real_time else None), sys.stderr)
            else:
                session.advance(_REAL_TIME_SLICE if real_time else None, self._probe)
            if (
                real_time
                and (ahead := self._machine_seconds() - machine_started - (time.monotonic() - started)) > 0.005
            ):
                time.sleep(ahead)
            self._show_printing()
            if time.monotonic() > note_due and not self.tracer:
                self.screen.note(f"{session.run.instructions:,} instructions, {duration(self._machine_seconds())}")
                note_due = time.monotonic() + 0.2

    def _machine_seconds(self) -> float:
        return self.session.run.machine.processor.clock * float(self.session.loadable.target.isa.unit_seconds)

    def _show_printing(self) -> None:
        printed, paper = self.session.printed, self.session.run.machine.paper
        self.screen.print("".join(printed[self._shown :]), paper.line if sys.stdout.isatty() else "")
        self._shown = len(printed)

    def _consult(self) -> bool:
        """Ask the user at the terminal for what the stopped machine needs. Returns whether it runs again."""
        session, run, stop = self.session, self.session.run, self.session.run.stop
        if stop and stop.kind == "fault":
            diagnostic = session.diagnose(stop)
            if session.recover():
                self._report([diagnostic])
        while (
            run.stop and (run.stop.kind == "waiting" or self.invited or run.machine.has_keyboard) and run.wants_input()
        ):
            line = self.screen.ask(run.monitor.input_prompt or run.machine.input_prompt)
            if line is None:
                break
            try:
                self._report(session.supply(File.typed("<terminal>", line + "\n")))
            except CompileError as refusal:
                self._report(refusal.diagnostics)
        return not run.stop

    def _report(self, diagnostics: Iterable[Diagnostic]) -> None:
        if (lines := list(messages.diagnostics(diagnostics))) and (self.can_ask or not self.options.json):
            self.screen.start_line()
            show(lines, sys.stderr)
