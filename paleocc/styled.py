"""Text with styles, kept apart from markup so that nothing a user wrote is ever read as markup."""

import os
import re
from collections.abc import Iterable, Sequence
from typing import TextIO

Piece = str | tuple[str, str]
"""Plain text, or text and a rich style."""

Line = Sequence[Piece]

WIDTH = 80

# Control characters, the marks that reorder text on a screen, and bytes of a file name that did not decode.
_UNSEEN = re.compile("[\0-\x08\x0b-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069\ud800-\udfff]")


def visible(text: str) -> str:
    """The text with a harmless sign, one column wide, for each character that a terminal would obey."""
    return _UNSEEN.sub(lambda found: chr(0x2400 + ord(found[0])) if found[0] < " " else "\ufffd", text)


def _pieces(line: Line) -> Iterable[tuple[str, str]]:
    for piece in line:
        text, style = (piece, "") if isinstance(piece, str) else piece
        yield visible(text).replace("\n", "\u240a"), style


def plain(lines: Iterable[Line]) -> str:
    return "".join("".join(text for text, _ in _pieces(line)).rstrip() + "\n" for line in lines)


def show(lines: Iterable[Line], stream: TextIO) -> None:
    """In colour on a terminal. Anywhere else rich is not even imported, which saves start-up time."""
    if not stream.isatty() or os.environ.get("NO_COLOR"):
        stream.write(plain(lines))
    else:
        from rich.console import Console
        from rich.text import Text

        console = Console(file=stream, soft_wrap=True)
        for line in lines:
            console.print(Text.assemble(*_pieces(line)))
    stream.flush()


def wrapped(text: str, first: Piece = "", style: str = "") -> list[Line]:
    """A paragraph, hanging under the end of `first`."""
    from textwrap import wrap

    indent = len(first if isinstance(first, str) else first[0])
    parts = wrap(text, max(WIDTH - indent, 20), break_on_hyphens=False) or [""]
    return [[first if number == 0 else " " * indent, (part, style)] for number, part in enumerate(parts)]


def glossary(entries: Iterable[tuple[str, str]]) -> list[Line]:
    """Terms in a column, each with its explanation."""
    listed = list(entries)
    width = min(max((len(term) for term, _ in listed), default=0), 28)
    return [line for term, text in listed for line in wrapped(text, (f"  {term:{width}}  ", "cyan"))]


def duration(seconds: float) -> str:
    if seconds >= 3600:
        return f"{seconds // 3600:.0f} h {seconds % 3600 // 60:02.0f} min"
    if seconds >= 60:
        return f"{seconds // 60:.0f} min {int(seconds % 60):02} s"
    if seconds >= 1:
        return f"{seconds:.2f} s"
    return f"{seconds * 1e3:.1f} ms" if seconds >= 1e-3 else f"{seconds * 1e6:.0f} µs"
