"""Holds a random program's every translation to what the reference interpreter says."""

import os
import tempfile
from pathlib import Path

import hypothesis

import paleocc
from paleocc.toolchains import LANGUAGES

QUICK_SLICE = 25


def campaign(test):
    """Goes above `@given`. The same programs every time; `pytest --programs N` asks for more of them."""
    settings = hypothesis.settings(
        max_examples=int(os.environ.get("PALEOCC_PROGRAMS", QUICK_SLICE)),
        derandomize=True,
        database=None,
        deadline=None,
        suppress_health_check=list(hypothesis.HealthCheck),
    )
    return settings(test)


def agree(language, text, expected, *, input=None, settings=None, faults=False, view=None, may_not_fit=("store-full",)):
    """The plain code, the optimised code and the saved image must each print `expected`.

    `view` turns printed text into what is compared. A program too big for its machine is no evidence, so
    it does not count; but what fits plainly must fit optimised. Returns the optimised run's result.
    """
    settings, view = settings or {}, view or (lambda printed: printed)

    def build(optimise):
        try:
            return paleocc.compile(text, language, settings=settings, optimise=optimise)
        except paleocc.CompileError as refusal:
            if any(each.code not in may_not_fit for each in refusal.diagnostics if each.severity == "error"):
                raise
            return None

    def check(program, name):
        result = program.run(input)
        assert view(result.output) == expected, f"the {name} disagrees on:\n{text}"
        assert result.stop in (("fault",) if faults else ("halted", "waiting")), f"the {name}: {result}\n{text}"
        return result

    plain, optimised = build(False), build(True)
    assert optimised or not plain, f"this fits only without optimising:\n{text}"
    hypothesis.assume(optimised)
    if plain:
        check(plain, "plain code")
    result = check(optimised, "optimised code")
    with tempfile.TemporaryDirectory() as folder:
        check(reloaded(optimised, Path(folder), settings), "saved image")
    return result


def reloaded(program, folder, settings, extension=None):
    """The program saved as a native image and opened again, with those of the settings that are its machine's."""
    toolchain = next(each for each in LANGUAGES.values() if each.machine_name == program.machine)
    path = folder / f"image{extension or toolchain.images[0]}"
    program.save(path)
    names = {setting.name for setting in toolchain.target.settings}
    return paleocc.load(path, settings={name: value for name, value in settings.items() if name in names})
