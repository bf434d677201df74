"""Sources, data, and images in text form, as people really save them."""

from pathlib import Path

import pytest

from tests.support.command import cli
from tests.support.samples import FIRSTS, READERS, expected, program, set_words

FORMS = {
    "bom": lambda text: text.encode("utf-8-sig"),
    "utf-16": lambda text: text.replace("\n", "\r\n").encode("utf-16"),
    "utf-16-no-mark": lambda text: text.encode("utf-16-le"),
    "windows": lambda text: text.replace("\n", "\r\n").encode("cp1252", "replace"),
    "classic-mac": lambda text: text.replace("\n", "\r").encode(),
    "ctrl-z": lambda text: text.encode() + b"\x1a",
    "no-final-newline": lambda text: text.rstrip("\n").encode(),
    "no-break-spaces": lambda text: text.replace(" ", "\xa0").encode(),
    "typographic": lambda text: text.translate({ord("-"): "\u2212", ord('"'): "\u201d", ord("'"): "\u2019"}).encode(),
}
every_form = pytest.mark.parametrize("form", FORMS)


@every_form
@pytest.mark.parametrize("sample", READERS, ids=lambda sample: sample.name)
def test_a_source_and_its_data(sample, form, here):
    source, *inputs = (
        here(f"saved é {file.name}", FORMS[form](file.text().text)) for file in (sample.source, *sample.inputs)
    )
    outcome = cli("run", source, *(word for name in inputs for word in ("--input", name)), *set_words(sample))
    assert (outcome.status, outcome.out) == (0, expected(sample)), outcome.err


@every_form
@pytest.mark.parametrize("extension", [".edsac", ".bin", ".P101", ".pmc"])
def test_an_image_in_text_form(extension, form, here):
    sample = next(sample for sample in FIRSTS if extension in sample.toolchain.images)
    program(sample.name).save(f"clean{extension}")
    text = Path(f"clean{extension}").read_text("utf-8")
    if form == "windows" and text.encode("cp1252", "replace").decode("cp1252") != text:
        pytest.skip("the code page lacks this format's signs")
    assert cli("build", here(f"saved{extension}", FORMS[form](text)), "-o", f"again{extension}").status == 0
    assert Path(f"again{extension}").read_bytes() == Path(f"clean{extension}").read_bytes()
