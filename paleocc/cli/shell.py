"""Stands between the commands and the process: its streams, and the failures that end it."""

import io
import os
import sys
from collections.abc import Sequence

from grammars.diagnostics import UsageError
from paleocc.cli import arguments, commands
from paleocc.cli.status import OK, REFUSED, USAGE
from paleocc.styled import show


def run_process() -> int:
    _set_up_streams()
    try:
        return execute(sys.argv[1:])
    except BrokenPipeError:
        # Python flushes standard output once more as it exits.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return OK
    except OSError as problem:
        _complain(f"{problem.filename or 'input or output failed'}: {problem.strerror}")
        return USAGE
    except MemoryError:
        _complain("there is not enough memory for this program")
        return REFUSED


def execute(words: Sequence[str]) -> int:
    """Obey one command line, and return the exit status."""
    try:
        return commands.obey(arguments.parse(words))
    except UsageError as problem:
        _complain(str(problem))
        return USAGE


def _complain(message: str) -> None:
    show([[("error", "bold red"), f": {message}"]], sys.stderr)


def _set_up_streams() -> None:
    """Output is UTF-8 with LF line ends, except that a console gets what it can show."""
    sys.stdin = sys.stdin or open(os.devnull)  # noqa: SIM115
    sys.stdout = sys.stdout or open(os.devnull, "w")  # noqa: SIM115
    sys.stderr = sys.stderr or open(os.devnull, "w")  # noqa: SIM115
    for stream in (sys.stdin, sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            if stream.isatty() or stream is sys.stdin:
                stream.reconfigure(errors="replace")
            else:
                stream.reconfigure(encoding="utf-8", errors="replace", newline="\n")
