"""The debugger's words, and the loop that reads them. They are gdb's wherever gdb has one."""

import re
import signal
import sys
import threading
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager, suppress

from attrs import frozen

from grammars.diagnostics import CompileError, UsageError, quoted, suggestion
from paleocc.debugger.debugger import Debugger
from paleocc.session import Session
from paleocc.styled import Line, glossary, show
from paleocc.terminal import read_line
from paleocc.views import messages
from targets.run import actions_of


@frozen
class _Command:
    name: str
    short: tuple[str, ...]
    argument: str
    about: str
    obey: Callable[[Debugger, str], Iterable[Line]]
    repeats: bool = False


def _help(debugger: Debugger, text: str) -> Iterator[Line]:
    commands = [_find(text, debugger)] if text else _COMMANDS
    yield from glossary(
        (f"{each.name} {each.argument}", each.about + (f" ({', '.join(each.short)})" if each.short else ""))
        for each in commands
    )
    if not text:
        yield [("The operator's actions; all but `tape` then run on to the next stop:", "bold")]
        yield from glossary(_actions(debugger).items())


_COMMANDS = (
    _Command(
        "break", ("b",), "WHERE", "stop at a LINE, FILE:LINE, label, routine or *ADDRESS", Debugger.set_breakpoint
    ),
    _Command("watch", ("w",), "WHAT", "stop when a variable or *ADDRESS changes", Debugger.watch),
    _Command("delete", ("d",), "[N...]", "remove breakpoints and watchpoints, or all of them", Debugger.delete),
    _Command("step", ("s",), "[N]", "run to another source line", Debugger.step, True),
    _Command("next", ("n",), "[N]", "the same, but run through calls", Debugger.next, True),
    _Command("stepi", ("si",), "[N]", "obey one instruction", Debugger.stepi, True),
    _Command("finish", ("fin",), "", "run until this call returns", Debugger.finish),
    _Command("continue", ("c",), "[N]", "run to the next stop", Debugger.proceed, True),
    _Command("run", ("r",), "", "start again, and run to the first stop", Debugger.run),
    _Command("back", ("rsi", "reverse-stepi"), "[N]", "take back one instruction", Debugger.back, True),
    _Command("reverse-continue", ("rc",), "", "run backwards to the last stop", Debugger.reverse_continue, True),
    _Command(
        "print", ("p",), "[WHAT]", "show a variable, $register or *ADDRESS, or all variables", Debugger.print_value
    ),
    _Command("backtrace", ("bt", "where"), "", "show the unfinished calls", Debugger.backtrace),
    _Command("registers", ("reg",), "", "show the registers and the clock", Debugger.registers),
    _Command("x", (), "ADDRESS [N]", "show words of the store; also x/N ADDRESS", Debugger.examine),
    _Command("set", (), "WHAT = VALUE", "change a variable, $register or *ADDRESS", Debugger.assign),
    _Command("list", ("l",), "[WHERE]", "show the source", Debugger.list_source, True),
    _Command("info", ("i",), "WHAT", "show breakpoints, registers, locals or output", Debugger.info),
    _Command("output", (), "", "show all that has been printed", Debugger.output),
    _Command("input", (), "TEXT", "give the machine a line of input", Debugger.type_input),
    _Command("help", ("h", "?"), "[COMMAND]", "describe the commands", _help),
    _Command("quit", ("q", "exit"), "", "leave the debugger", lambda debugger, text: ()),
)


def converse(session: Session) -> None:
    """Obey commands until `quit` or the end of the input. A mistake is answered, and changes nothing."""
    debugger = Debugger(session)
    show(debugger.position(), sys.stdout)
    again = ""
    for typed in _typed_lines():
        line = typed.strip() or again
        if not line or line.startswith("#"):
            continue
        word, text = re.split(r"\s+|(?=/)|$", line, maxsplit=1)
        try:
            command = _find(word, debugger)
            if command.name == "quit":
                return
            again = command.name if command.repeats and sys.stdin.isatty() else ""
            with _interruptible(debugger):
                show(list(command.obey(debugger, text.strip())), sys.stdout)
        except UsageError as problem:
            show([[("error", "bold red"), f": {problem}"]], sys.stdout)
        except CompileError as refusal:
            show(messages.diagnostics(refusal.diagnostics), sys.stdout)


def _typed_lines() -> Iterator[str]:
    if not sys.stdin.isatty():
        yield from (line.removeprefix("\ufeff") for line in sys.stdin)
        return
    while True:
        with suppress(KeyboardInterrupt):
            if (line := read_line("(paleocc) ")) is None:
                return
            yield line


def _actions(debugger: Debugger) -> dict[str, str]:
    return actions_of(type(debugger.session.run.machine))


def _find(word: str, debugger: Debugger) -> _Command:
    """By its name, its abbreviation, or the start of its name and of no other."""
    commands = list(_COMMANDS)
    for form, about in _actions(debugger).items():
        name, _, argument = form.partition(" ")
        commands.append(_Command(name.lower(), (), argument, about, _operation(name)))
    word = word.lower()
    found = [each for each in commands if word in (each.name, *each.short)][:1]
    found = found or [each for each in commands if word and each.name.startswith(word)]
    if len(found) == 1:
        return found[0]
    if found:
        raise UsageError(f"{quoted(word)} may be {' or '.join(each.name for each in found)}")
    help = suggestion(word, (each.name for each in commands)) or "`help` lists the commands"
    raise UsageError(f"there is no command {quoted(word)}; {help}")


def _operation(name: str) -> Callable[[Debugger, str], Iterable[Line]]:
    return lambda debugger, text: debugger.operate(f"{name} {text}")


@contextmanager
def _interruptible(debugger: Debugger) -> Iterator[None]:
    """Ctrl-C ends a move between two slices, where the machine's state is whole."""
    debugger.timeline.interrupted = False
    if not sys.stdin.isatty() or threading.current_thread() is not threading.main_thread():
        yield
        return
    usual = signal.signal(signal.SIGINT, lambda *_: setattr(debugger.timeline, "interrupted", True))
    try:
        yield
    finally:
        signal.signal(signal.SIGINT, usual)
