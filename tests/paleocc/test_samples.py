import os
from collections import Counter

import pytest

from paleocc.toolchains import TOOLCHAINS
from tests.support.agreement import reloaded
from tests.support.command import cli, process
from tests.support.samples import SAMPLES, each_language, every_sample, expected, program, set_words


def test_every_language_has_six_samples_and_no_name_is_shared():
    counts = Counter(sample.toolchain for sample in SAMPLES)
    assert all(counts[toolchain] >= 6 for toolchain in TOOLCHAINS)
    assert len({sample.name for sample in SAMPLES}) == len(SAMPLES)


@every_sample
@pytest.mark.parametrize("optimise", [True, False], ids=["optimised", "plain"])
def test_a_sample_prints_what_it_should(sample, optimise):
    result = program(sample.name, optimise).run()
    assert result.output == expected(sample)
    assert result.stop in ("halted", "waiting")
    assert not program(sample.name, optimise).diagnostics


@every_sample
def test_each_saved_image_prints_what_its_source_prints(sample, tmp_path):
    data = sample.inputs[0].text().text if sample.inputs else None
    for extension in sample.toolchain.images:
        image = reloaded(program(sample.name), tmp_path, sample.settings, extension)
        result = image.run(data)
        assert result.output == expected(sample), extension
        assert result.size is None


@every_sample
def test_a_listing_fits_80_columns(sample):
    assert max(map(len, program(sample.name).listing().splitlines())) <= 80


@each_language
def test_a_copied_sample_runs_in_its_new_place(sample, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    assert cli("samples", sample.name).status == 0
    inputs = [word for file in sample.inputs for word in ("--input", file.name)]
    assert cli("run", sample.source.name, *inputs, *set_words(sample)).out == expected(sample)


def test_copying_a_sample_spares_an_edited_copy(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "hello.fth").write_text("mine")
    assert cli("samples", "hello").status == 2
    assert (tmp_path / "hello.fth").read_text() == "mine"


def test_builds_do_not_depend_on_the_hash_seed(tmp_path):
    script = (
        "import sys, paleocc\n"
        "for name in sys.argv[2:]: paleocc.load('sample:' + name).save(f'{sys.argv[1]}/{name}.image')"
    )
    for seed in ("1", "2"):
        (tmp_path / seed).mkdir()
        names = [sample.name for sample in SAMPLES]
        done = process(tmp_path / seed, *names, script=script, env={**os.environ, "PYTHONHASHSEED": seed})
        assert done.status == 0, done.err
    for sample in SAMPLES:
        first, second = ((tmp_path / seed / f"{sample.name}.image").read_bytes() for seed in ("1", "2"))
        assert first == second, sample.name
