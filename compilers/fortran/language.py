"""Fortran CEP, as the front door sees it."""

from compilers.fortran import ast, codegen, forms, optimise
from compilers.fortran.check import check
from compilers.fortran.check.expressions import MOST_ARGUMENTS
from compilers.fortran.monitor import FortranMonitor
from compilers.fortran.parse import MOST_STATEMENTS, parse
from compilers.language import Job, Language
from grammars.diagnostics import CompileError, Report
from targets.settings import Setting
from targets.target import Build

_HOPELESS = 4000
"""Statements. So many that do not fit at one try will not fit at another."""


def compile_fortran(job: Job) -> Build:
    """Optimising can spend words to gain time. A program that then does not fit is made again, more plainly."""
    report = Report()
    units = parse(job.sources, job.settings["form"], report)
    refusals = []
    for effort in ("unrolled", "optimised", "plain") if job.optimise else ("plain",):
        program = check(units, job.sources[0].span(0, 0), job.will_run, report)
        if effort == "plain":
            optimise.flatten(program)
        else:
            optimise.optimise(program, unroll=effort == "unrolled")
        try:
            image, debug = codegen.generate(program, optimise=effort != "plain")
            return Build(image, codegen.for_readers(debug), FortranMonitor(program, debug), report.diagnostics)
        except CompileError as refusal:
            refusals.append(refusal)
        if sum(len(unit.statements) for unit in units if isinstance(unit, ast.Unit)) > _HOPELESS:
            break
    raise refusals[:2][-1]


LANGUAGE = Language(
    name="fortran",
    title="Fortran CEP",
    about="Pisa, 1963. FORTRAN II with double-length, fixed-point and user-made modes, punched on paper tape.",
    settings=(
        Setting("form", "auto", "the source form; auto takes a file with `#` as tape", ("auto", "tape", "cards")),
    ),
    limits={
        "statement": f"{forms.STATEMENT_LENGTH} characters",
        "program": f"{MOST_STATEMENTS:,} statements",
        "arguments": f"{MOST_ARGUMENTS} to a subprogram",
        "format in an array": "100 parts",
    },
    compile=compile_fortran,
)
