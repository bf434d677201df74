"""Mark 1 Autocode, as the front door sees it."""

from compilers.autocode import numbers
from compilers.autocode.ast import Place, Tape
from compilers.autocode.check import check
from compilers.autocode.codegen import generate
from compilers.autocode.jumps import tidy
from compilers.autocode.lower import lower
from compilers.autocode.monitor import AutocodeMonitor
from compilers.autocode.optimise import optimise
from compilers.autocode.parse import SENTENCES, keys, parse
from compilers.language import Job, Language, SourceFormat
from grammars.diagnostics import Report, UsageError, refuse
from grammars.source import Excerpt
from targets.mark1 import charset, formats
from targets.settings import Setting
from targets.target import Build

_PERFORATOR_KEYS = {"!=": "≠", ">=": "≥", "%": "/", "⊗": "x", "×": "x"}


def _read(job: Job, report: Report) -> Tape:
    if len(job.sources) > 1:
        raise UsageError("an Autocode program is one file; give its data with --input")
    tape = parse(job.sources[0], report)
    report.check()
    if not tape.sentences:
        refuse("empty-program", "there is no sentence here", job.sources[0].span(0, 0), "start with `(*v1=22/7)`")
    check(tape, job.settings["quirks"] == "on", report)
    report.check()
    return tape


def compile_autocode(job: Job) -> Build:
    report, quirks = Report(), job.settings["quirks"] == "on"
    tape = _read(job, report)
    steps = (optimise if job.optimise else tidy)(lower(tape, quirks))
    data = [numbers.written(datum.text, quirks) for datum in tape.data]
    code = generate(steps, data, quirks, job.optimise, job.sources[0].span(0, 0))
    places = (operand for sentence in tape.sentences for operand in sentence.operands if isinstance(operand, Place))
    used = sorted({(place.kind[-1], place.number) for place in places})
    monitor = AutocodeMonitor([f"{kind}{number}" for kind, number in used], code.addresses, code.storage.cache)
    return Build(code.image, code.debug, monitor, report.diagnostics)


def _source_tape(job: Job) -> bytes:
    _read(job, Report())
    rows = bytearray()
    for line in keys(job.sources[0]):
        text = line.text
        for typed, key in _PERFORATOR_KEYS.items():
            text = text.replace(typed, key)
        rows += charset.perforate(Excerpt(line.source, text, line.offsets))
    return formats.write_tape(bytes(rows))


LANGUAGE = Language(
    name="autocode",
    title="Mark 1 Autocode",
    about="Tony Brooker's language of 1955: one operation to a sentence, on floating variables and whole indexes.",
    settings=(
        Setting("quirks", "off", "copy the oddities of Brooker's compiler, instead of refusing them", ("off", "on")),
    ),
    limits={
        "indexes": "n1 to n18, exact up to 2^37",
        "variables": "v0 to v4095, of 40 bits and less than 2^254",
        "labels": "1 to 63",
        "sentences": f"{SENTENCES:,}, or as many as fit in 120 tracks",
    },
    compile=compile_autocode,
    formats=(SourceFormat("source-tape", ".pt.txt", "the source punched for Brooker's own compiler", _source_tape),),
)
