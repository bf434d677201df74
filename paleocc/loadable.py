"""Follows a recipe as far as something that a machine can load, and starts machines on it."""

import sys
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from functools import cached_property

from compilers.language import Job, SourceFormat
from grammars.diagnostics import Diagnostic, Report, UsageError, quoted, refuse
from grammars.parser import too_deep
from grammars.reading import File
from paleocc.recipe import Recipe
from targets.monitor import Monitor
from targets.run import Run, read_action
from targets.settings import choose
from targets.target import Build, Format

_RECURSION = 6000


class Loadable:
    """A source has its `build` at once and its `medium` on demand; a native image, the other way round."""

    def __init__(self, recipe: Recipe) -> None:
        self.recipe = recipe
        self.name = recipe.files[0].name
        self.target = recipe.toolchain.target
        known = recipe.toolchain.settings if recipe.kind == "source" else self.target.settings
        self.settings = choose(known, recipe.settings)
        if not recipe.format:
            self.build = self._translate()
        elif recipe.files[0].data:
            self.medium = recipe.format.read(recipe.files[0])
        else:
            refuse("empty-image", "the file is empty", self.name, "build the image again, or copy it afresh")

    @cached_property
    def job(self) -> Job:
        recipe = self.recipe
        return Job([file.program_text() for file in recipe.files], self.settings, recipe.optimise, recipe.will_run)

    @cached_property
    def build(self) -> Build:
        return self.target.recover(self.medium, self.settings)

    @cached_property
    def medium(self) -> bytes:
        return self.target.record(self.build.image, self.settings)

    @property
    def size(self) -> int | None:
        if self.recipe.format:
            return None
        return self.build.image.size if self.build.size is None else self.build.size

    @property
    def warnings(self) -> Sequence[Diagnostic]:
        return () if self.recipe.format else tuple(self.build.warnings)

    def _translate(self) -> Build:
        with _deep_recursion(self.name):
            if self.recipe.kind == "assembly":
                return self.target.assemble(self.job.sources, self.settings)
            return self.recipe.toolchain.language.compile(self.job)

    def format(self, name: str | None, path: str | None) -> Format | SourceFormat:
        """The format of this name; without one, that of the path's extension, or else the machine's usual one."""
        extra = self.recipe.toolchain.language.formats if self.recipe.kind == "source" else ()
        formats: list[Format | SourceFormat] = [*self.target.formats, *extra]
        if name is None:
            return next((each for each in formats if File(path or "", b"").named(each.extension)), formats[0])
        by_name = {each.extension.lower()[1:]: each for each in formats} | {each.name.lower(): each for each in formats}
        if not (found := by_name.get(name.lower().lstrip("."))):
            valid = ", ".join(each.name for each in formats)
            raise UsageError(f"there is no format {quoted(name)} for this program; valid formats: {valid}")
        return found

    def encode(self, kind: Format | SourceFormat) -> bytes:
        return kind.write(self.job) if isinstance(kind, SourceFormat) else kind.write(self.medium)

    def start(
        self, inputs: Sequence[File | bytes], then: Sequence[str], max_steps: int | None, can_ask: bool = False
    ) -> Run:
        """Every input is punched now, so that bad data is refused before anything is printed."""
        if max_steps is not None and not 0 <= max_steps < 1 << 62:
            raise UsageError("the step limit must be a count of instructions, or 0 for none")
        machine = self.target.machine(self.settings)
        if self.recipe.format:
            monitor = Monitor()
            machine.boot(self.medium)
            inputs = [*self.recipe.files[1:], *inputs]
        else:
            monitor = self.build.monitor
            machine.load(self.build.image)
            monitor.prepare(machine)
        report, tapes = Report(), []
        for each in inputs or self.recipe.inputs:
            with report.recovering():
                tapes.append(each if isinstance(each, bytes) else monitor.punch(machine, each))
        report.check()
        if not tapes and not can_ask and (default := machine.default_input()) is not None:
            tapes.append(default)
        actions = [read_action(text, machine, monitor) for text in then]
        return Run(machine, monitor, tapes, actions, self.target.step_limit if max_steps is None else max_steps)


@contextmanager
def _deep_recursion(name: str) -> Iterator[None]:
    """The compilers recurse over syntax trees. Give them room for the stated depth, and refuse anything beyond."""
    usual = sys.getrecursionlimit()
    sys.setrecursionlimit(max(usual, _RECURSION))
    try:
        yield
    except RecursionError:
        too_deep(name)
    finally:
        sys.setrecursionlimit(usual)
