"""From the command line's files and options to a program and its inputs."""

import sys
from argparse import Namespace

from attrs import evolve

from grammars import limits
from grammars.diagnostics import UsageError
from grammars.reading import File
from paleocc import loading
from paleocc.loadable import Loadable
from paleocc.recipe import Recipe
from paleocc.session import Session
from paleocc.toolchains import for_language, owner_of
from targets.settings import choose

STDIN = "-"
_STDIN_NAME = "<stdin>"


def open_program(options: Namespace, will_run: bool = True, can_ask: bool = False) -> Loadable:
    """A language that has a prompt needs no source. It takes `-` at a terminal as an empty one, and asks for more."""
    names = options.files
    if [*names, *getattr(options, "input", ())].count(STDIN) > 1:
        raise UsageError("standard input (-) can be read only once")
    if not names:
        return Loadable(evolve(_without_source(options), optimise=options.optimise))
    files = [File(_STDIN_NAME, b"") if name == STDIN else loading.read(name) for name in names]
    recipe = loading.recipe_for(names, files, options.language, options.machine, dict(options.settings), can_ask)
    if STDIN in names and not (can_ask and _has_prompt(recipe)):
        files[names.index(STDIN)] = _standard_input()
    return Loadable(evolve(recipe, files=files, optimise=options.optimise, will_run=will_run))


def _without_source(options: Namespace) -> Recipe:
    settings = dict(options.settings)
    toolchain = for_language(options.language) if options.language else owner_of(settings)
    if toolchain and _has_prompt(recipe := Recipe([File("<resident>", b"")], toolchain, "source", None, settings)):
        return recipe
    raise UsageError(f"give a FILE, as in `paleocc {options.command} sample:hello`")


def _has_prompt(recipe: Recipe) -> bool:
    toolchain = recipe.toolchain
    return recipe.kind == "source" and toolchain.language.has_prompt(choose(toolchain.settings, recipe.settings))


def open_session(options: Namespace, can_ask: bool = False) -> Session:
    """At a terminal `--input -` is not read now: the user is asked when the machine wants it."""
    loadable = open_program(options, can_ask=can_ask)
    names = [name for name in options.input if name != STDIN or not can_ask]
    inputs = [_standard_input() if name == STDIN else File.read(name) for name in names]
    return Session(loadable, inputs, options.then, options.max_steps, can_ask)


def _standard_input() -> File:
    return File.limited(_STDIN_NAME, sys.stdin.buffer.read(limits.FILE_BYTES + 1))
