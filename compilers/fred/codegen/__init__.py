"""Generates a program's code, and fits it into the store.

One that would leave too little workspace is compiled compactly. If that is not enough, only its beginning
is compiled, and the rest follows the image on the tape, for the scanner to read.
"""

from bisect import bisect_left, bisect_right
from collections.abc import Mapping, Sequence
from itertools import accumulate, takewhile

from compilers.fred.ast import Call, Dialect, Tape, Text, walk
from compilers.fred.codegen.program import Program
from compilers.fred.optimise import Effort
from compilers.fred.parse import excerpt
from compilers.fred.survey import can_compile
from compilers.fred.values import DEFINITION_WORDS, STRING_HEADER, WINDOW
from grammars.source import Excerpt
from targets import linker
from targets.elliott903.charset import Telecode
from targets.elliott903.formats import FIRST_LOADED, LOADER
from targets.elliott903.isa import MODULE
from targets.target import Build

_WORKSPACE = {Effort.FULL: 3000, Effort.COMPACT: 2500, Effort.PLAIN: 2500}
"""The words that must be left free for code of each kind to be worth its room."""

_LEAST_WORKSPACE = 2 * WINDOW

_MOST_CHARACTERS = 2 * MODULE
"""Even plain text takes half a word for each."""


def generate(tapes: Sequence[Tape], dialect: Dialect, telecode: Telecode, store: int, optimise: bool) -> Build:
    nodes = [node for tape in tapes for node in tape.nodes]
    lengths = accumulate(len(node.written.text) for node in takewhile(lambda node: can_compile([node]), nodes))
    most = bisect_right(list(lengths), _MOST_CHARACTERS)
    definitions = list(map(_definition_size, nodes))

    def defined(count: int) -> int:
        """The workspace that the source's own definitions will take, if so many nodes are compiled."""
        return DEFINITION_WORDS * sum(map(bool, definitions[:count])) + sum(definitions[count:])

    def attempt(count: int, effort: Effort) -> Program | None:
        program = Program(nodes[:count], count == len(nodes), effort, dialect, telecode)
        fits = program.end <= LOADER and len(program.workspace(store)) - defined(count) >= _WORKSPACE[effort]
        return program if fits else None

    efforts = (Effort.FULL, Effort.COMPACT) if optimise else (Effort.PLAIN,)
    count, program = most, next(filter(None, (attempt(most, effort) for effort in efforts)), None)
    if not program:
        count = bisect_left(range(1, most), True, key=lambda count: not attempt(count, efforts[-1]))
        program = Program(nodes[:count], count == len(nodes), efforts[-1], dialect, telecode)
    sizes = {"definitions and their text": defined(count), "the longest argument": _longest_argument(nodes[count:])}
    _check_room(program, store, sizes, tapes[0])
    return program.link(store, _following(tapes, count))


def _check_room(program: Program, store: int, needs: Mapping[str, int], tape: Tape) -> None:
    sizes = [*needs.items(), ("the least workspace", _LEAST_WORKSPACE)]
    if (excess := sum(size for _, size in sizes) - len(program.workspace(store))) > 0:
        sizes += [("the run-time library and its tables", program.end - FIRST_LOADED)] * (store == MODULE)
        help = "shorten it, or give the machine more store, as with --set store=16384"
        linker.too_big(excess, "words", sizes, tape.written.part(0, 0), help)


def _longest_argument(nodes: Sequence[Text | Call]) -> int:
    calls = (node for node in nodes if isinstance(node, Call) and not _definition_size(node))
    return max((len(node.text) for node in walk(calls) if isinstance(node, Text)), default=0)


def _definition_size(node: Text | Call) -> int:
    """What a constant definition on the tape takes of the workspace, if it is scanned."""
    if isinstance(node, Call) and node.name == "DEF" and (name := node.constant(1)) and (value := node.constant(2)):
        return DEFINITION_WORDS + 2 * STRING_HEADER + len(name.text) + len(value.text)
    return 0


def _following(tapes: Sequence[Tape], count: int) -> list[Excerpt]:
    """The source after so many nodes."""
    for number, tape in enumerate(tapes):
        if count < len(tape.nodes):
            # Calls have exact bounds; a text's leave out any quote that it begins or ends with.
            first = tape.nodes[count]
            offset = first.span.start if isinstance(first, Call) else tape.nodes[count - 1].span.end if count else 0
            rest = excerpt(tape.written, bisect_left(tape.written.offsets, offset))
            return [rest, *(later.written for later in tapes[number + 1 :])]
        count -= len(tape.nodes)
    return []
