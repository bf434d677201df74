"""L101, as the front door sees it."""

from compilers.l101 import ast, fit
from compilers.l101.check import check
from compilers.l101.codegen import generate
from compilers.l101.codegen.listing import describe
from compilers.l101.lower import lower
from compilers.l101.monitor import L101Monitor
from compilers.l101.parse import LONGEST_PROGRAM, parse
from compilers.language import Job, Language
from grammars.diagnostics import Report, UsageError
from targets.image import Image
from targets.p101 import isa
from targets.settings import Setting
from targets.target import Build


def compile_l101(job: Job) -> Build:
    if len(job.sources) > 1:
        raise UsageError("an L101 program is one file; give key-in files with --input")
    report, program = Report(), parse(job.sources[0])
    check(program, job.settings["strict"] == "on", report)
    flow, silent = lower(program), not ast.prints(program.body)
    shown = frozenset([isa.A, *(variable.place for variable in program.variables)] if silent else [])
    card = generate(program, flow, shown, job.optimise)
    fit.check_fit(card.steps, program.variables, report)
    # S starts a source at its first statement, wherever that now stands.
    first_key = next(iter(flow.start.keys), None) if flow.start else None
    entry = next((start for block, start in card.starts.items() if first_key in block.keys), 0)
    image = Image({address: step.codes[0] for address, step in enumerate(card.steps)}, entry)
    whereabouts = [*(step.whereabouts for step in card.steps), [*card.starts][-1].closing]
    monitor = L101Monitor(program.variables, whereabouts, silent)
    return Build(image, describe(card, program.variables), monitor, report.diagnostics)


LANGUAGE = Language(
    name="l101",
    title="L101",
    about="Massimiliano Zattera's structured language for the Programma 101 (2025), between BASIC and assembler.",
    settings=(Setting("strict", "off", "refuse all that the original compiler refuses", ("off", "on")),),
    limits={
        "program text": f"{LONGEST_PROGRAM:,} characters, besides comments and white space",
        "variables": "five LONG of 22 digits, or ten SHORT of 11",
        "constants": "11 digits",
        "jumps": "16 places for tests to land on, and 12 for other jumps besides the start keys",
    },
    compile=compile_l101,
)
