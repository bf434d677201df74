"""Past a stated limit, a file is refused in a few lines."""

import random

import pytest

from paleocc.toolchains import TOOLCHAINS
from tests.support.command import cli

MANY = 100_000
MONSTERS = {
    "ifs.fth": ": A " + "IF " * MANY,
    "loops.fth": ": A " + "DO " * 5000 + "LOOP " * 5000 + ";",
    "number.fth": "9" * 400_000 + " .",
    "calls.fred": "*A," * MANY + ";" * MANY + ">",
    "brackets.auto": "v1=" + "F1(" * MANY + "1" + ")" * MANY,
    "number.auto": "v1=" + "9" * 400_000,
    "brackets.fcep": "#X=" + "(" * MANY + "1." + ")" * MANY + "\n#END\n",
    "exponent.fcep": "#X=1.E" + "9" * 40 + "\n#END\n",
    "brackets.l101": "(" * MANY + "1" + ")" * MANY + " -> A",
    "number.l101": "9" * 400_000 + " -> A",
}
TEXT_EXTENSIONS = [extension for toolchain in TOOLCHAINS for extension in (toolchain.sources[0], toolchain.assembly)]


def assert_refused_briefly(name):
    outcome = cli("run", name)
    assert (outcome.status, outcome.out) == (1, "")
    assert name in outcome.err
    assert len(outcome.err) < 2000


@pytest.mark.parametrize("name", MONSTERS)
def test_a_monstrous_source(name, here):
    assert_refused_briefly(here(name, MONSTERS[name]))


@pytest.mark.parametrize("extension", TEXT_EXTENSIONS)
def test_a_binary_file_as_source(extension, here):
    assert_refused_briefly(here(f"noise{extension}", random.Random(1).randbytes(50_000)))


@pytest.mark.parametrize("extension", TEXT_EXTENSIONS)
def test_a_source_past_the_size_limit(extension, here):
    assert_refused_briefly(here(f"huge{extension}", "1" * 5_000_000))
