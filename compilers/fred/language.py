"""FRED, as the front door sees it."""

from attrs import evolve

from compilers.fred import check
from compilers.fred.codegen import generate
from compilers.fred.parse import parse
from compilers.fred.values import MOST_ITEMS
from compilers.language import Job, Language
from grammars.diagnostics import Report
from targets.elliott903.charset import TELECODES
from targets.settings import Setting
from targets.target import Build


def compile_fred(job: Job) -> Build:
    """Several sources are tapes that are read one after another."""
    report, telecode = Report(), TELECODES[job.settings["telecode"]]
    texts = [check.check(source, telecode, report) for source in job.sources]
    dialect = check.dialect(texts, job.settings)
    tapes = [parse(text, dialect) for text in texts]
    built = generate(tapes, dialect, telecode, int(job.settings["store"]), job.optimise)
    return evolve(built, warnings=report.warnings)


LANGUAGE = Language(
    name="fred",
    title="FRED",
    about="A macro processor of 1971 after Strachey's GPM. It copies text, and expands calls such as *NAME,a,b; in it.",
    settings=(
        Setting("spaces", "skip", "the spaces after a separating comma; the 1971 tape keeps them", ("skip", "keep")),
    ),
    limits={
        "warning characters": f"{check.MOST_MARKS:,} in a source",
        "arguments": f"{MOST_ITEMS - 1} can be used in one call; more are evaluated, then dropped",
        "numbers": "-131,072 to 131,071, wrapping round",
    },
    compile=compile_fred,
)
