"""EDSAC FORTH, as the front door sees it."""

from collections.abc import Sequence

from compilers.forth import codegen, ir, library, spelling
from compilers.forth.check import check
from compilers.forth.codegen.layout import TOKENS
from compilers.forth.monitor import ForthMonitor
from compilers.forth.parse import SOURCE_WORDS, parse
from compilers.forth.scan import likely_dialect
from compilers.forth.scope import Scope
from compilers.language import Job, Language
from grammars.diagnostics import CompileError, Diagnostic, Report
from grammars.source import Source
from targets.settings import Setting
from targets.target import Build


def compile_forth(job: Job) -> Build:
    if job.settings["resident"] == "on":
        from compilers.forth import resident

        return resident.build(job)
    program, warnings = _read_either(job.sources, job.settings["dialect"])
    layout = codegen.generate(program, job.optimise)
    linked = layout.link()
    return Build(linked.image, linked.debug, ForthMonitor(layout, linked), warnings)


def _read_either(sources: Sequence[Source], dialect: str) -> tuple[ir.Program, Sequence[Diagnostic]]:
    """A source that is valid only as tape is tape. One that is valid as neither is judged by its looks."""
    if dialect != "auto":
        return _read(sources, dialect)
    try:
        return _read(sources, "ordinary")
    except CompileError as as_ordinary:
        try:
            return _read(sources, "tape")
        except CompileError as as_tape:
            raise (as_tape if likely_dialect(sources[0]) == "tape" else as_ordinary) from None


def _read(sources: Sequence[Source], dialect: str) -> tuple[ir.Program, Sequence[Diagnostic]]:
    report, last = Report(), sources[-1]
    end = len(last.text.rstrip())
    scope = Scope(library.builtins(), dialect, hidden_too=False)
    if not (items := parse(sources, dialect, report)) and not report.errors:
        report.warning("empty-program", "there is nothing to compile", sources[0].span(0, 0))
    return check(items, scope, report, last.span(end, end)), report.diagnostics


def _words(choice: str) -> str:
    chosen = spelling.optional_words(choice)
    return "all" if len(chosen) == len(spelling.OPTIONAL) else ",".join(chosen) or "core"


def _spare(count: str) -> str:
    if int(count) not in range(TOKENS):
        raise ValueError(count)
    return str(int(count))


LANGUAGE = Language(
    name="forth",
    title="FORTH",
    about="A token-threaded FORTH for a 1,024-word machine: compiled on the host, or resident in the EDSAC itself.",
    settings=(
        Setting("dialect", "auto", "the spelling of the source", ("auto", "ordinary", "tape")),
        Setting("resident", "off", "load the resident system, and let the EDSAC compile the source", ("off", "on")),
        Setting(
            "words",
            "all",
            "the resident system's optional words",
            accept=_words,
            form=f"all, core, or some of {','.join(spelling.OPTIONAL)}",
        ),
        Setting("spare", "12", "entries for the user in the resident dictionary", accept=_spare, form="a count"),
    ),
    limits={
        "cell": "17 bits, -65,536 to 65,535",
        "words in use": f"{TOKENS}, the built-in ones included",
        "words in a source": f"{SOURCE_WORDS:,}",
    },
    compile=compile_forth,
    has_prompt=lambda settings: settings["resident"] == "on",
)
