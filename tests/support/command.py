"""Runs the `paleocc` command: in this process, which is quick, or as a process of its own."""

import io
import json
import subprocess
import sys
from contextlib import redirect_stderr, redirect_stdout
from typing import NamedTuple
from unittest.mock import patch

from paleocc.cli.shell import execute

# -P keeps the working folder off the path, so the child runs the same installation as the tests.
COMMAND = [sys.executable, "-P", "-m", "paleocc"]


class Outcome(NamedTuple):
    status: int
    out: str
    err: str

    @property
    def json(self):
        return json.loads(self.out)


def cli(*words, stdin=""):
    feed = io.TextIOWrapper(io.BytesIO(stdin if isinstance(stdin, bytes) else stdin.encode()), encoding="utf-8")
    out, err = (io.TextIOWrapper(io.BytesIO(), encoding="utf-8", newline="\n") for _ in range(2))
    with patch("sys.stdin", feed), redirect_stdout(out), redirect_stderr(err):
        try:
            status = execute([str(word) for word in words])
        except SystemExit as ending:
            status = ending.code
    return Outcome(status, *(stream.detach().getvalue().decode("utf-8", "replace") for stream in (out, err)))


def process(*words, script=None, **options):
    """With a script, the words are that script's arguments."""
    command = [*COMMAND[:2], "-c", script] if script else COMMAND
    options = {"input": "", "encoding": "utf-8", **options}
    done = subprocess.run([*command, *map(str, words)], capture_output=True, timeout=120, **options)
    return Outcome(done.returncode, done.stdout, done.stderr)
