"""The recorded cases go through `run-cases` in `.ci/run`. Here, their saved images must print what the sources do."""

import pytest

import paleocc
from paleocc.toolchains import LANGUAGES
from tests.support.agreement import reloaded
from tests.support.outside import OUTSIDE, records

CASES = [
    pytest.param(language, case.values[0], id=f"{language}-{case.id}")
    for language in LANGUAGES
    for case in records(f"cases/{language}/cases.json")[::4]
    if not case.values[0]["error"] and not case.id.startswith("bench")
]


@pytest.mark.parametrize(("language", "case"), CASES)
def test_a_saved_image_prints_what_its_source_prints(language, case, tmp_path):
    folder = OUTSIDE / "cases" / language
    program = paleocc.load(folder / case["source"], settings=case["settings"])
    data = (folder / case["input"]).read_text("utf-8") if case["input"] else None
    image = reloaded(program, tmp_path, case["settings"])
    assert image.run(data).output == program.run(data).output
