"""Decides what a set of files is: a source, assembly or a native image, and for which machine."""

from collections.abc import Mapping, Sequence
from typing import Literal

from attrs import frozen

from grammars.diagnostics import CompileError, UsageError
from grammars.reading import File
from paleocc.toolchains import TOOLCHAINS, Toolchain, for_language, for_machine, owner_of
from targets.target import Format

Kind = Literal["source", "assembly", "native"]


@frozen
class Recipe:
    """All that decides a program. `format` is that of a native image; `inputs` are read when no others are given."""

    files: Sequence[File]
    toolchain: Toolchain
    kind: Kind
    format: Format | None
    settings: Mapping[str, object]
    optimise: bool = True
    will_run: bool = True
    inputs: Sequence[File] = ()


def identify(
    files: Sequence[File], language: str | None, machine: str | None, settings: Mapping[str, object]
) -> Recipe:
    if language:
        toolchain = for_language(language)
        if machine and for_machine(machine) != toolchain:
            raise UsageError(f"{toolchain.language_name} runs on {toolchain.machine_name}, not on {machine}")
        return Recipe(files, toolchain, "source", None, settings)
    candidates = [for_machine(machine)] if machine else TOOLCHAINS
    for toolchain in candidates:
        if recipe := _by_extension(files, files[0].name, toolchain, settings):
            return recipe
    for toolchain in candidates:
        if kind := next((kind for kind in toolchain.target.formats if files[0].named(kind.extension)), None):
            return Recipe(files, toolchain, "native", kind, settings)
    if machine:
        return _for_known_machine(files, candidates[0], settings)
    if owner := owner_of(settings):
        return Recipe(files, owner, "source", None, settings)
    languages = "|".join(toolchain.language_name for toolchain in TOOLCHAINS)
    machines = "|".join(toolchain.machine_name for toolchain in TOOLCHAINS)
    raise UsageError(f"cannot tell what {files[0].name} is: add --language {languages}, or --machine {machines}")


def _by_extension(
    files: Sequence[File], name: str, toolchain: Toolchain, settings: Mapping[str, object]
) -> Recipe | None:
    first = File(name, b"")
    if first.named(*toolchain.images):
        kind = next(kind for kind in toolchain.target.formats if first.named(kind.extension))
        return Recipe(files, toolchain, "native", kind, settings)
    if not first.named(*toolchain.sources, toolchain.assembly):
        return None
    # Assembly may be linked with a source, in either order.
    has_source = any(file.named(*toolchain.sources) for file in files)
    return Recipe(files, toolchain, "source" if has_source else "assembly", None, settings)


def _for_known_machine(files: Sequence[File], toolchain: Toolchain, settings: Mapping[str, object]) -> Recipe:
    try:
        files[0].text()
        extension = toolchain.assembly if files[0].named(".asm") else toolchain.plain_text
    except CompileError:
        extension = toolchain.images[-1] if toolchain.plain_text in toolchain.images else toolchain.images[0]
    recipe = _by_extension(files, extension, toolchain, settings)
    assert recipe, "the table lists these extensions"
    return recipe
