"""The two ways to get a program: from text, and from files."""

import os
from collections.abc import Mapping, Sequence

from attrs import evolve

from grammars.diagnostics import UsageError
from grammars.reading import File
from paleocc import samples
from paleocc.program import Program
from paleocc.recipe import Recipe, identify
from paleocc.toolchains import for_machine


def compile(
    text: str,
    language: str | None = None,
    *,
    machine: str | None = None,
    settings: Mapping[str, object] | None = None,
    optimise: bool = True,
    name: str = "<text>",
) -> Program:
    """Compile a source in `language`, or assemble text for `machine`. A refusal raises CompileError."""
    files = [File.typed(name, text)]
    if machine and not language:
        return Program(Recipe(files, for_machine(machine), "assembly", None, settings or {}))
    return Program(evolve(identify(files, language, machine, settings or {}), optimise=optimise))


def load(
    path: str | os.PathLike[str],
    *more: str | os.PathLike[str],
    language: str | None = None,
    machine: str | None = None,
    settings: Mapping[str, object] | None = None,
    optimise: bool = True,
) -> Program:
    """Open sources, assembly files, a native image or `sample:NAME`. The extension tells which."""
    names = [os.fspath(each) for each in (path, *more)]
    recipe = recipe_for(names, [read(name) for name in names], language, machine, settings or {})
    return Program(evolve(recipe, optimise=optimise))


def read(name: str) -> File:
    if "\0" in name:
        raise UsageError("a file name cannot hold a NUL character")
    return samples.find(name).source if name.startswith(samples.PREFIX) else File.read(name)


def recipe_for(
    names: Sequence[str],
    files: Sequence[File],
    language: str | None,
    machine: str | None,
    settings: Mapping[str, object],
    can_ask: bool = False,
) -> Recipe:
    """A sample brings its own settings and input, unless it would rather ask a user who is there."""
    if not names[0].startswith(samples.PREFIX):
        return identify(files, language, machine, settings)
    sample = samples.find(names[0])
    recipe = identify(files, language, machine, {**sample.settings, **settings})
    return recipe if can_ask and sample.interactive else evolve(recipe, inputs=sample.inputs)
