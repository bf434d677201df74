"""Files as people save them: the one place where bytes become text."""

import codecs
import os
import re

from attrs import frozen

from grammars import limits
from grammars.diagnostics import UsageError, refuse
from grammars.source import Source

# UTF-32 first: its little-endian mark begins with UTF-16's.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_LEGACY = "Windows-1252"

# What word processors, web pages and input methods put in place of the plain characters.
_PLAIN = {
    **dict.fromkeys(map(ord, "\xa0\u2002\u2003\u2007\u2009\u200a\u202f\u3000"), " "),
    **dict.fromkeys(map(ord, "\u2010\u2011\u2012\u2013\u2014\u2212"), "-"),
    **dict.fromkeys(map(ord, "\u2018\u2019\u201a"), "'"),
    **dict.fromkeys(map(ord, "\u201c\u201d\u201e"), '"'),
    **dict.fromkeys(map(ord, "\u2028\u2029"), "\n"),
    **dict.fromkeys(map(ord, "\xad\u200b\u200e\u200f\u2060\ufeff"), ""),
    **{code: chr(code - 0xFEE0) for code in range(0xFF01, 0xFF5F)},
    0x2026: "...",
}
_CONTROL = re.compile(r"[\x00-\x06\x0e-\x13\x15-\x19\x1c-\x1f]")
_SIGNATURES = {b"PK\x03\x04": "a zip or Word file", b"%PDF-": "a PDF file", b"{\\rtf": "a rich text (RTF) file"}


@frozen
class File:
    """A file's name and bytes, before anything is known about them."""

    name: str
    data: bytes

    @classmethod
    def read(cls, path: str | os.PathLike[str]) -> "File":
        name = os.fspath(path)
        try:
            with open(name, "rb") as stream:
                return cls.limited(name, stream.read(limits.FILE_BYTES + 1))
        except OSError as problem:
            raise UsageError(f"cannot read {name}: {problem.strerror}") from None

    @classmethod
    def limited(cls, name: str, data: bytes) -> "File":
        _check_size(name, data, limits.FILE_BYTES)
        return cls(name, data)

    @classmethod
    def typed(cls, name: str, text: str) -> "File":
        return cls.limited(name, text.encode("utf-8", "replace"))

    def named(self, *endings: str) -> bool:
        """Whether the name has one of these endings, in either letter case."""
        return self.name.lower().endswith(tuple(ending.lower() for ending in endings))

    def program_text(self) -> Source:
        _check_size(self.name, self.data, limits.SOURCE_BYTES)
        return self.text()

    def text(self) -> Source:
        for signature, kind in _SIGNATURES.items():
            if self.data.startswith(signature):
                refuse("not-text", f"this is {kind}, not plain text", self.name, "save it as plain text")
        text, guess = self._decode()
        if len(_CONTROL.findall(text, 0, 4096)) > 4 + min(len(text), 4096) // 20:
            help = "if it is a tape or an image, give it the extension that `paleocc info` lists for it"
            refuse("not-text", "this is a binary file, not text", self.name, help)
        return Source(self.name, _tidy(text), guess)

    def _decode(self) -> tuple[str, str | None]:
        """The text, and the name of the encoding if it had to be guessed."""
        marked = next((name for mark, name in _MARKS if self.data.startswith(mark)), None) or _wide(self.data)
        try:
            return self.data.decode(marked or "utf-8"), None
        except UnicodeDecodeError as problem:
            if marked:
                name = marked.upper().removesuffix("-SIG")
                message = f"this starts as {name} text, but byte {problem.start + 1} is not {name}"
                refuse("not-text", message, self.name, "save it again as UTF-8")
        return self.data.decode("cp1252", "replace"), _LEGACY


def _check_size(name: str, data: bytes, limit: int) -> None:
    if len(data) > limit:
        refuse("file-too-large", f"the file is larger than the limit of {limit // 1024:,} KB", name)


def _wide(data: bytes) -> str | None:
    """Know UTF-16 that has no mark by the zero byte beside each ASCII character."""
    even, odd = data[0:2048:2].count(0), data[1:2048:2].count(0)
    if len(data) % 2 or max(even, odd) * 4 <= min(len(data), 2048) or min(even, odd) * 8 > max(even, odd):
        return None
    return "utf-16-le" if odd > even else "utf-16-be"


def _tidy(text: str) -> str:
    if not text.isascii():
        text = text.translate(_PLAIN)
    if "\x1a" in text and not text[text.index("\x1a") :].strip("\x1a\0\r\n"):
        text = text[: text.index("\x1a")]  # The end-of-file mark of CP/M and MS-DOS.
    return text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
