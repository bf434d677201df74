"""The catalogue of diagnostics: the `diagnostics.toml` files, which give a wrong and a right example of each code."""

import shlex
import tomllib
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

from attrs import frozen

from grammars.reading import File
from paleocc.toolchains import TOOLCHAINS

_ROOT = Path(__file__).parent.parent


@frozen
class Example:
    """A file and how to run it. `shown` is its text, or a description where it is binary or long."""

    file: str
    data: bytes
    shown: str
    input: File | None
    settings: Mapping[str, object]
    then: Sequence[str]
    max_steps: int | None

    @property
    def words(self) -> list[str]:
        words = [self.file, *(["--input", self.input.name] if self.input else [])]
        words += (word for name, value in self.settings.items() for word in ("--set", f"{name}={value}"))
        words += (word for action in self.then for word in ("--then", action))
        return words + ([] if self.max_steps is None else ["--max-steps", str(self.max_steps)])

    @property
    def arguments(self) -> str:
        return shlex.join(self.words)


@frozen
class Entry:
    """`owner` is a language, a machine, or "all". `at` is the line and column in the wrong example."""

    code: str
    owner: str
    about: str
    wrong: Example
    right: Example
    at: Sequence[int] | None


def entries() -> list[Entry]:
    folders = [("all", _ROOT / "grammars"), ("all", _ROOT / "targets")]
    for each in TOOLCHAINS:
        folders.append((each.language_name, _ROOT / "compilers" / each.language_name))
        folders.append((each.machine_name, _ROOT / "targets" / each.machine_name))
    return [
        Entry(code, owner, table["about"], _example(table, "wrong"), _example(table, "right"), table.get("at"))
        for owner, folder in folders
        if (folder / "diagnostics.toml").exists()
        for code, table in tomllib.loads((folder / "diagnostics.toml").read_text("utf-8")).items()
    ]


def _example(table: Mapping[str, Any], side: str) -> Example:
    """A key such as `right_input` overrides `input` for that side."""

    def option(name: str, default: Any = None) -> Any:
        return table.get(f"{side}_{name}", table.get(name, default))

    if f"{side}_hex" in table:
        data = bytes.fromhex(table[f"{side}_hex"])
        shown = f"({len(data)} bytes: {data[:16].hex(' ')}{' ...' * (len(data) > 16)})"
    elif f"{side}_repeat" in table:
        head, piece, count, tail = table[f"{side}_repeat"]
        data = (head + piece * count + tail).encode()
        shown = f"{head}{piece * 2}... ({count:,} times) ...{chr(10) * piece.endswith(chr(10))}{tail}"
    else:
        data, shown = table[side].encode(), table[side]
    tape = None if option("input") is None else File.typed(option("input_file", "input.txt"), option("input"))
    if option("input_hex"):
        tape = File("input.raw", bytes.fromhex(option("input_hex")))
    then, settings = option("then", ()), option("settings", {})
    return Example(option("file"), data, shown, tape, settings, then, option("max_steps"))
