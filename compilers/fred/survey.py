"""Finds the constant texts that are worth compiling as bodies, and what the program plainly defines."""

from collections import defaultdict, deque
from collections.abc import Iterable, Sequence

from attrs import frozen

from compilers.fred.ast import Call, Dialect, Node, Parameter, Text, walk
from compilers.fred.parse import parse_body
from compilers.fred.values import MOST_ITEMS

_MOST_PARSED = 40_000
"""Characters. Bodies inside bodies are parsed again, and far less than this fills the store."""


@frozen(eq=False)
class Body:
    """`items` is how many a call must have, the name included, for every parameter to be there."""

    name: str
    text: Text
    nodes: Sequence[Node]
    items: int


def can_compile(nodes: Iterable[Node]) -> bool:
    """What cannot be compiled is left to the scanner, which also reports its faults."""
    return not any(
        (isinstance(node, Parameter) and node.number not in range(MOST_ITEMS))
        or (isinstance(node, Call) and len(node.items) > MOST_ITEMS)
        for node in walk(nodes)
    )


class Survey:
    """`defined` and `updated` give each constant name's values; None is one that is computed.

    A computed name or a later tape may do anything else, so these are only hints.
    """

    def __init__(self, nodes: Sequence[Node], dialect: Dialect) -> None:
        self.dialect = dialect
        self.bodies: dict[Text, Body] = {}
        self.defined: defaultdict[str, list[Text | None]] = defaultdict(list)
        self.updated: defaultdict[str, list[Text | None]] = defaultdict(list)
        self._parsed = 0
        self._waiting = deque([("", nodes)])
        while self._waiting:
            owner, inside = self._waiting.popleft()
            for node in walk(inside):
                if isinstance(node, Call):
                    self._note(node, owner)

    def _note(self, call: Call, owner: str) -> None:
        defines = call.name in ("DEF", "UPDATE") and len(call.items) >= 3
        name = call.constant(1) if defines else None
        if name:
            (self.defined if call.name == "DEF" else self.updated)[name.text].append(call.constant(2))
        for number in range(1, len(call.items)):
            text = call.constant(number)
            if text and defines and number == 2:
                self._consider(text, self.dialect.warnings, f"{owner}/{name.text if name else '?'}")
            elif text:  # An argument with a call in it is often a branch, which a DEF will make a body.
                self._consider(text, "*", f"{owner}/{call.name or '?'} argument {number}")

    def _consider(self, text: Text, signs: str, name: str) -> None:
        if not any(sign in text.text for sign in signs) or self._parsed + len(text.text) > _MOST_PARSED:
            return
        self._parsed += len(text.text)
        nodes = parse_body(text, self.dialect)
        if nodes is not None and can_compile(nodes):
            highest = max((node.number for node in walk(nodes) if isinstance(node, Parameter)), default=0)
            self.bodies[text] = Body(name.removeprefix("/"), text, nodes, highest + 1)
            self._waiting.append((name, nodes))

    def only_body(self, name: str) -> Body | None:
        """The body of a macro that seems to have no other."""
        match self.defined.get(name):
            case [Text() as text] if name not in self.updated:
                return self.bodies.get(text)
        return None
