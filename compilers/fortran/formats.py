"""Reads a FORMAT statement into the words that the run-time interpreter follows (see `format.lpsc`)."""

import re
from collections.abc import Mapping
from typing import NoReturn

from compilers.fortran import ast
from compilers.fortran.later import refuse_later_construct
from grammars.diagnostics import Report, quoted, refuse
from grammars.source import Excerpt
from targets.cep import charset

HOLLERITH = "§"
"""Stands for Hollerith text that has been lifted out of a statement."""

FIELDS = "XHIFEOA"
DEEPEST_GROUP, WIDEST_FIELD, MOST_DECIMALS, LARGEST_COUNT, LARGEST_SCALE = 3, 1023, 255, 8191, 127

_END, _OPEN, _CLOSE, _SLASH, _SCALE, FIRST_FIELD = range(6)


def _word(kind: int, count: int = 0, width: int = 0, decimals: int = 0) -> int:
    return count << 22 | width << 12 | decimals << 4 | kind


def parse(text: Excerpt, holleriths: Mapping[int, bytes], report: Report) -> ast.Format:
    """`text` starts with `FORMAT(`. `holleriths` has each piece of text by its offset in the source."""
    return _Reader(text, holleriths, report).read()


class _Reader:
    def __init__(self, text: Excerpt, holleriths: Mapping[int, bytes], report: Report) -> None:
        self.text, self.holleriths, self.report = text, holleriths, report
        self.words: list[int] = []
        self.texts: dict[int, bytes] = {}
        self.fields: set[str] = set()
        self.depth = self.again = 0
        self.start = self.end = len("FORMAT(")

    def read(self) -> ast.Format:
        while self.depth >= 0:
            self.start = self.end
            self._piece()
        if self.end < len(self.text.text):
            self.start, self.end = self.end, len(self.text.text)
            self._refuse("the FORMAT has already ended here", "it has more `)` than `(`")
        for place, codes in self.texts.items():
            self.words[place] = len(self.words)
            self.words += charset.pack(codes)
        return ast.Format(self.words, list(self.texts), frozenset(self.fields), span=self.text.part(0, self.end))

    def _match(self, pattern: str) -> re.Match[str] | None:
        if found := re.compile(pattern).match(self.text.text, self.start):
            self.end = found.end()
        return found

    def _piece(self) -> None:
        if found := self._match(rf"[,/){HOLLERITH}]"):
            self._punctuation(found[0])
        elif found := self._match(r"([-+]?[0-9]+)P"):
            self.words.append(_word(_SCALE, decimals=128 + self._number(found[1], -LARGEST_SCALE, LARGEST_SCALE)))
        elif found := self._match(r"([0-9]*)\("):
            self._open(self._number(found[1], 1, LARGEST_COUNT))
        elif found := self._match(r"([0-9]*)X"):
            self._field("X", 0, self._number(found[1], 1, WIDEST_FIELD))
        elif found := self._match(r"([0-9]*)([IOA])([0-9]+)()") or self._match(r"([0-9]*)([FE])([0-9]+)\.([0-9]+)"):
            self._data_field(found)
        elif found := self._match(r"([0-9]*)([FE])([0-9]+),([0-9]+)(?=[,/)])"):
            help = f"type it as `{found[0].replace(',', '.')}`"
            where = self.text.part(self.start, self.end)
            self.report.warning("comma-for-point", "this comma is read as a point", where, help)
            self._data_field(found)
        elif self.start == len(self.text.text):
            self._refuse("this FORMAT ends too soon", "end it with `)`, and check the count before each H")
        else:
            refuse_later_construct(self.text)
            self._match(r".[^,/()]*")
            help = "the fields are Iw, Fw.d, Ew.d, Ow, Aw, nX, nP and nHtext; check the count before each H"
            self._refuse(f"{quoted(self.text.text[self.start : self.end])} is no field of a FORMAT", help)

    def _punctuation(self, sign: str) -> None:
        if sign == HOLLERITH:
            codes = self.holleriths[self.text.offsets[self.start]]
            self._field("H", 0, len(codes), 6)
            self.texts[len(self.words)] = codes
            self.words.append(0)
        elif sign == "/":
            self.words.append(_word(_SLASH))
        elif sign == ")":
            self.depth -= 1
            self.words.append(_word(_CLOSE) if self.depth >= 0 else _word(_END, len(self.words) + 1 - self.again))

    def _open(self, count: int) -> None:
        if self.depth == DEEPEST_GROUP:
            self._refuse(f"groups nest only {DEEPEST_GROUP} deep inside a FORMAT", "write the inner group out")
        if not self.depth:
            self.again = len(self.words)
        self.depth += 1
        self.words.append(_word(_OPEN, count))

    def _data_field(self, found: re.Match[str]) -> None:
        count, width = self._number(found[1], 1, LARGEST_COUNT), self._number(found[3], 1, WIDEST_FIELD)
        self._field(found[2], count, width, self._number(found[4] or "0", 0, MOST_DECIMALS))

    def _field(self, letter: str, count: int, width: int, decimals: int = 0) -> None:
        self.fields.add(letter)
        self.words.append(_word(FIRST_FIELD + FIELDS.index(letter), count, width, decimals))

    def _number(self, digits: str, least: int, most: int) -> int:
        if not least <= (number := int(digits or 1)) <= most:
            self._refuse(f"{quoted(digits)} is out of range here", f"it must be from {least} to {most}")
        return number

    def _refuse(self, message: str, help: str) -> NoReturn:
        refuse("bad-format", message, self.text.part(self.start, self.end), help)
