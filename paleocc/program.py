"""A compiled, assembled or loaded program."""

import os
from collections.abc import Mapping, Sequence

from attrs import evolve

from grammars.diagnostics import Diagnostic
from grammars.reading import File
from paleocc import saving
from paleocc.console import Console
from paleocc.loadable import Loadable
from paleocc.recipe import Recipe
from paleocc.result import Result
from paleocc.session import Session

Input = str | bytes | os.PathLike[str]
"""Text to punch, the rows of a tape as they are, or the path of an input file."""


class Program:
    """Made by `paleocc.compile` and `paleocc.load`."""

    def __init__(self, recipe: Recipe) -> None:
        self._loadable = Loadable(recipe)

    @property
    def language(self) -> str | None:
        """None for assembly and for a native image."""
        recipe = self._loadable.recipe
        return recipe.toolchain.language_name if recipe.kind == "source" else None

    @property
    def machine(self) -> str:
        return self._loadable.target.name

    @property
    def size(self) -> int | None:
        """Words, lines or steps that the image fills. None for a native image."""
        return self._loadable.size

    @property
    def diagnostics(self) -> Sequence[Diagnostic]:
        """The compiler's warnings."""
        return self._loadable.warnings

    def listing(self) -> str:
        from paleocc.styled import plain
        from paleocc.views.listing import listing

        return plain(listing(self._loadable))

    def save(self, path: str | os.PathLike[str], format: str | None = None) -> None:
        """Write the native image, in the format that `format` or else the extension names."""
        loadable, name = self._loadable, os.fspath(path)
        saving.save(name, loadable.encode(loadable.format(format, name)), (file.name for file in loadable.recipe.files))

    def run(
        self,
        input: Input | Sequence[Input] | None = None,
        settings: Mapping[str, object] | None = None,
        *,
        then: Sequence[str] = (),
        max_steps: int | None = None,
    ) -> Result:
        """Run to the end. A fault or the step limit is no exception: see `Result.stop`."""
        return self.boot(input, settings, then=then, max_steps=max_steps).run()

    def boot(
        self,
        input: Input | Sequence[Input] | None = None,
        settings: Mapping[str, object] | None = None,
        *,
        then: Sequence[str] = (),
        max_steps: int | None = None,
    ) -> Console:
        """A machine that holds the program and has not yet obeyed anything."""
        loadable = self._loadable
        if settings:
            loadable = Loadable(evolve(loadable.recipe, settings={**loadable.recipe.settings, **settings}))
        return Console(Session(loadable, _inputs(input), [then] if isinstance(then, str) else then, max_steps))


def _inputs(given: Input | Sequence[Input] | None) -> list[File | bytes]:
    if given is None:
        return []
    if isinstance(given, str):
        return [File.typed("<input>", given)]
    if isinstance(given, bytes | os.PathLike):
        return [given if isinstance(given, bytes) else File.read(given)]
    return [each for part in given for each in _inputs(part)]
