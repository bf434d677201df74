"""Both forms of a simulator: the installed one, compiled where there was a C compiler, and its plain source."""

import importlib
import importlib.util
from functools import cache

import pytest

from tests.support.outside import ROOT

both_forms = pytest.mark.parametrize("form", ["installed", "plain"])


@cache
def simulator_module(machine, form):
    if form == "installed":
        return importlib.import_module(f"targets.{machine}.simulator")
    spec = importlib.util.spec_from_file_location(f"plain_{machine}", ROOT / "targets" / machine / "simulator.py")
    module = importlib.util.module_from_spec(spec)
    spec.loader.exec_module(module)
    return module
