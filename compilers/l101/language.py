"""L101, as the front door sees it."""

from compilers.l101 import ast, fit
from compilers.l101.check import check
from compilers.l101.codegen import jumps
from compilers.l101.codegen.listing import describe
from compilers.l101.codegen.plain import plain_code
from compilers.l101.flow import Action, Block, Flow, Step
from compilers.l101.lower import lower
from compilers.l101.monitor import VariableMonitor
from compilers.l101.parse import LONGEST_PROGRAM, parse
from compilers.l101.registers import Registers
from compilers.language import Job, Language
from grammars.diagnostics import Report, UsageError
from targets.image import Image
from targets.p101 import isa
from targets.settings import Setting
from targets.target import Build

_MOST_ACTIONS = 600
"""A program with more could fit only if nearly all of it were dead. It is measured plainly, and refused."""


def compile(job: Job) -> Build:
    if len(job.sources) > 1:
        raise UsageError("an L101 program is one file; give key-in files with --input")
    report, program = Report(), parse(job.sources[0])
    check(program, job.settings["strict"] == "on", report)
    flow, silent = lower(program), not ast.prints(program.body)
    shown = frozenset([isa.A, *(variable.place for variable in program.variables)] if silent else [])
    order = _generate(program, flow, shown, job.optimise)
    card = jumps.link(order, limited=jumps.size(order) <= isa.STEPS)
    fit.check_fit(card.steps, program.variables, report)
    # S starts a source at its first statement, wherever that now stands.
    first_key = next(iter(flow.start.keys), None) if flow.start else None
    entry = next((start for block, start in card.starts.items() if first_key in block.keys), 0)
    image = Image({address: step.codes[0] for address, step in enumerate(card.steps)}, entry)
    whereabouts = [*(step.whereabouts for step in card.steps), order[-1].closing]
    monitor = VariableMonitor(program.variables, whereabouts, silent)
    return Build(image, describe(card, program.variables), monitor, report.diagnostics)


def _generate(program: ast.Program, flow: Flow[Action], shown: frozenset[int], optimised: bool) -> list[Block[Step]]:
    """Which registers are free for waiting values depends on the length, so a long program may take another turn."""
    length, limit = 0, fit.limit(program.variables)
    while True:
        registers = Registers(program.variables, flow, length)
        if optimised and sum(1 + len(block.body) for block in flow.blocks) <= _MOST_ACTIONS:
            from compilers.l101.optimise import optimise

            order = optimise(registers, shown, limit)
        else:
            order = plain_code(registers.flow)
        length = jumps.size(order)
        if length > limit or all(length <= isa.steps_before(place) for place in registers.waiting):
            return order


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
    compile=compile,
)
