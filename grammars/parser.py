"""Parses text by one of the `.lark` grammars, straight into syntax nodes that carry spans."""

import io
import os
from collections.abc import Mapping
from functools import cached_property
from typing import Any, NoReturn

import lark
from attrs import frozen
from lark.exceptions import UnexpectedCharacters, UnexpectedToken

from grammars import limits
from grammars.cache import cached
from grammars.diagnostics import quoted, refuse
from grammars.source import Excerpt, Span

# One level of nesting leaves a few symbols on the parser's stack, and a few rules in the tree.
_DEEPEST = 8 * limits.NESTING


@frozen
class Lexeme:
    """A named terminal, as a builder receives it."""

    kind: str
    text: str
    span: Span


@frozen
class Mismatch:
    """Where the text left the grammar. `found` is empty at the end of the text."""

    span: Span
    found: str
    expected: frozenset[str]


class Builder:
    """Makes syntax nodes, with one method for each rule or alias: `def rule(self, span, *children)`.

    A child is a `Lexeme`, what another method returned, or None for an absent `[optional]`.
    """

    terminals: Mapping[str, str] = {}
    """How messages name the terminals that are patterns, such as "a number"."""

    long_terminals: frozenset[str] = frozenset()
    """Terminals that may pass the limit on a token's length, such as plain text."""

    def mismatch(self, mismatch: Mismatch) -> None:
        """The chance to refuse a syntax error in the language's own words."""


class Grammar:
    """An LALR grammar in this folder. Its tables are made when first needed, and cached."""

    def __init__(self, name: str, *starts: str) -> None:
        self.name = name
        self.starts = list(starts or ["start"])

    def parse(self, text: Span | Excerpt, builder: Builder, start: str | None = None) -> Any:
        """What the builder makes of the text, which may be a whole source or one statement."""
        parser: Any = self._lark.parse_interactive(text.text, start or self.starts[0])  # Lark leaves it untyped.
        stack = parser.parser_state.state_stack
        try:
            for token in parser.iter_parse():
                if len(token) > limits.TOKEN_LENGTH and token.type not in builder.long_terminals:
                    message = f"{quoted(token)} is longer than the limit of {limits.TOKEN_LENGTH} characters"
                    refuse("token-too-long", message, _lexeme(token, text).span)
                if len(stack) > _DEEPEST:
                    too_deep(_lexeme(token, text).span)
            tree = parser.feed_eof()
        except (UnexpectedCharacters, UnexpectedToken) as problem:
            self._refuse(_mismatch(problem, text, parser.accepts()), builder)
        return _build(tree, text, builder, 0)

    @cached_property
    def _lark(self) -> lark.Lark:
        with open(os.path.join(os.path.dirname(__file__), f"{self.name}.lark"), encoding="utf-8") as stream:
            rules = stream.read()

        def tables() -> bytes:
            saved = io.BytesIO()
            lark.Lark(rules, parser="lalr", start=self.starts, propagate_positions=True).save(saved)
            return saved.getvalue()

        return lark.Lark.load(io.BytesIO(cached(self.name, f"{lark.__version__} {self.starts} {rules}", tables)))

    def _refuse(self, mismatch: Mismatch, builder: Builder) -> NoReturn:
        builder.mismatch(mismatch)
        names = {t.name: f"`{t.pattern.value}`" for t in self._lark.terminals if t.pattern.type == "str"}
        names |= {"$END": "nothing more", **builder.terminals}
        wanted = sorted({names.get(name, name.strip("_").lower().replace("_", " ")) for name in mismatch.expected})
        choice = " or ".join(filter(None, [", ".join(wanted[:-1]), *wanted[-1:]]))
        message = f"{quoted(mismatch.found)} cannot stand here" if mismatch.found else "this ends too soon"
        refuse("syntax", message, mismatch.span, f"expected {choice}" if 0 < len(wanted) <= 10 else None)


def too_deep(where: Span | str) -> NoReturn:
    message = f"this is nested or chained deeper than the limit of {limits.NESTING} levels"
    refuse("too-deep", message, where, "split it into smaller parts")


def _lexeme(token: lark.Token, text: Span | Excerpt) -> Lexeme:
    start = token.start_pos or 0
    return Lexeme(token.type, token.value, text.part(start, start + len(token)))


def _mismatch(problem: UnexpectedCharacters | UnexpectedToken, text: Span | Excerpt, expected: set[str]) -> Mismatch:
    if isinstance(problem, UnexpectedCharacters):
        start, found = problem.pos_in_stream or 0, problem.char
    elif problem.token.type == "$END":
        start, found = len(text.text.rstrip()), ""
    else:
        start, found = problem.token.start_pos or 0, problem.token.value
    return Mismatch(text.part(start, start + len(found)), found, frozenset(expected))


def _build(node: Any, text: Span | Excerpt, builder: Builder, depth: int) -> Any:
    if node is None:
        return None
    if isinstance(node, lark.Token):
        return _lexeme(node, text)
    span = text.part(0, 0) if node.meta.empty else text.part(node.meta.start_pos, node.meta.end_pos)
    if depth > _DEEPEST:
        too_deep(span)
    children = [_build(child, text, builder, depth + 1) for child in node.children]
    return getattr(builder, node.data)(span, *children)
