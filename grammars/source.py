"""Decoded text, and positions in it."""

from bisect import bisect_right
from collections.abc import Iterator, Sequence
from functools import cached_property
from itertools import accumulate
from os.path import basename

from attrs import field, frozen


class Source:
    """The text of one file, with LF line ends."""

    def __init__(self, name: str, text: str, guessed_encoding: str | None = None) -> None:
        self.name = name
        self.text = text
        self.guessed_encoding = guessed_encoding

    def __repr__(self) -> str:
        return f"Source({self.name!r})"

    @cached_property
    def _starts(self) -> list[int]:
        return [0, *accumulate(len(line) + 1 for line in self.text.split("\n"))]

    @property
    def line_count(self) -> int:
        """How many lines there are; a final line end starts no new one."""
        return len(self._starts) - 1 - (self.text[-1:] in ("", "\n"))

    def position(self, offset: int) -> tuple[int, int]:
        """Line and column, both from 1."""
        line = bisect_right(self._starts, min(offset, len(self.text)))
        return line, offset - self._starts[line - 1] + 1

    def line(self, number: int) -> "Span":
        """One line, without its line end."""
        return Span(self, self._starts[number - 1], self._starts[number] - 1)

    def lines(self) -> Iterator["Span"]:
        return map(self.line, range(1, self.line_count + 1))

    def span(self, start: int = 0, end: int | None = None) -> "Span":
        return Span(self, start, len(self.text) if end is None else end)


@frozen
class Span:
    """Half-open character offsets into a source."""

    source: Source
    start: int
    end: int

    @property
    def text(self) -> str:
        return self.source.text[self.start : self.end]

    @property
    def line(self) -> int:
        return self.source.position(self.start)[0]

    @property
    def column(self) -> int:
        return self.source.position(self.start)[1]

    @property
    def place(self) -> str:
        """`FILE:LINE`, without the file's folder."""
        return f"{basename(self.source.name)}:{self.line}"

    def part(self, start: int, end: int) -> "Span":
        """The characters from `start` to `end` of this span's own text."""
        return Span(self.source, self.start + start, self.start + end)

    def to(self, last: "Span") -> "Span":
        return Span(self.source, self.start, last.end)


@frozen
class Node:
    """A node of a syntax tree."""

    # Position is not meaning: equal subexpressions must compare equal.
    span: Span = field(eq=False, kw_only=True)


@frozen
class Excerpt:
    """Text gathered from a source, such as a statement without its blanks.

    `offsets` gives the place in the source of each character of `text`.
    """

    source: Source
    text: str
    offsets: Sequence[int]

    def part(self, start: int, end: int) -> Span:
        if start < min(end, len(self.offsets)):
            return Span(self.source, self.offsets[start], self.offsets[min(end, len(self.offsets)) - 1] + 1)
        if start < len(self.offsets):
            return Span(self.source, self.offsets[start], self.offsets[start])
        after = self.offsets[-1] + 1 if self.offsets else 0
        return Span(self.source, after, after)
