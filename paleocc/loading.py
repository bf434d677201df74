"""Reads files by name, where a name may be that of a bundled sample."""

from collections.abc import Mapping, Sequence

from attrs import evolve

from grammars.diagnostics import UsageError
from grammars.reading import File
from paleocc import samples
from paleocc.recipe import Recipe, identify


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
