"""Guesses how often each step is obeyed, from the loops that it is in."""

from collections import defaultdict
from collections.abc import Sequence

from compilers.autocode.ir import Goto, Mark, Step, runs_on

_TURNS = 8
_DEEPEST = 5


def weights(steps: Sequence[Step]) -> list[int]:
    marks = {step.name: position for position, step in enumerate(steps) if isinstance(step, Mark)}
    leading_to: dict[int, list[int]] = defaultdict(list)
    for position, step in enumerate(steps):
        if isinstance(step, Goto):
            leading_to[marks[step.mark]].append(position)
        if runs_on(step):
            leading_to[position + 1].append(position)
    depths = [0] * len(steps)
    for name, head in marks.items():
        if name[0].isdigit():  # A return to the bracketed sentences goes backwards too, but makes no loop.
            for position in _loop(head, leading_to):
                depths[position] += 1
    return [_TURNS ** min(depth, _DEEPEST) for depth in depths]


def _loop(head: int, leading_to: dict[int, list[int]]) -> set[int]:
    """The steps from `head` on that can come back to it."""
    body: set[int] = set()
    waiting = [head]
    while waiting:
        earlier = [position for position in leading_to[waiting.pop()] if position >= head and position not in body]
        body.update(earlier)
        waiting += earlier
    return body
