"""What each language's module tells the benchmark command."""

import os
import subprocess
from collections.abc import Callable, Mapping, Sequence
from pathlib import Path
from typing import Any, Literal

from attrs import frozen

Case = Mapping[str, Any]
"""An entry of a recorded `cases.json`."""


@frozen
class Places:
    """`recorded` holds the recorded cases and tapes. `scratch` is an empty folder."""

    recorded: Path
    scratch: Path


@frozen
class Workload:
    """One long run. `arguments` follow `paleocc run`.

    `peer` does the same work on another emulator, given its executable, and returns the CPU seconds.
    """

    about: str
    arguments: Sequence[str]
    peer: Callable[[Path], float] | None = None


@frozen(kw_only=True)
class Suite:
    """`reference` is the figure to beat for a recorded case, or None if that case is no benchmark."""

    language: str
    figure: Literal["instructions", "busy_seconds", "size"]
    against: str
    reference: Callable[[Case], float | None]
    workload: Callable[[Places], Workload]
    small_sample: str


def cpu_seconds(command: Sequence[str | Path], folder: Path, feed: bytes = b"") -> float:
    """Run a command for its processor time, user and system. Its output and exit status are ignored."""
    before = os.times()
    subprocess.run(command, cwd=folder, input=feed, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL, check=False)
    after = os.times()
    return after.children_user + after.children_system - before.children_user - before.children_system
