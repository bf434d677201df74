"""Saves steps on jumps: blocks that end alike share their ending, and each runs into its follower where it can."""

from itertools import combinations, takewhile

from compilers.l101.codegen import jumps
from compilers.l101.flow import Block, Flow, Step


def arrange(code: Flow[Step]) -> list[Block[Step]]:
    """The blocks in the order that they take on the card."""
    code.tidy()
    order = _order(code)
    while True:
        orders = ((_order(merged), merged) for merged in _mergers(code))
        better = min(orders, key=lambda pair: jumps.size(pair[0]), default=None)
        if not better or jumps.size(better[0]) >= jumps.size(order):
            return order
        order, code = better


def _mergers(code: Flow[Step]) -> list[Flow[Step]]:
    """Each way to let some blocks share an ending."""
    tails: dict[tuple[int, ...], int] = {}
    for one, other in combinations(code.blocks, 2):
        if one.exits == other.exits and ((length := _shared(one, other)) or one.branch):
            alike = (
                at for at, each in enumerate(code.blocks) if each.exits == one.exits and _shared(one, each) >= length
            )
            tails[tuple(alike)] = length
    return [_merged(code, sharers, length) for sharers, length in tails.items()]


def _shared(one: Block[Step], other: Block[Step]) -> int:
    pairs = zip(reversed(one.body), reversed(other.body), strict=False)
    return len(list(takewhile(lambda pair: pair[0].codes == pair[1].codes, pairs)))


def _merged(code: Flow[Step], sharers: tuple[int, ...], length: int) -> Flow[Step]:
    code = code.translated(lambda block: list(block.body))
    blocks = [code.blocks[at] for at in sharers]
    last = blocks[-1]
    steps = last.body[len(last.body) - length :]
    tail: Block[Step] = Block(steps[0].span if steps else last.test_span)
    # A shared step serves several statements, so it cannot say where the variables of any one are.
    tail.body = [step._replace(whereabouts={}) for step in steps]
    tail.opening = tail.closing = {}
    tail.branch, tail.follow, tail.test_span, tail.jump_span = last.branch, last.follow, last.test_span, last.jump_span
    for block in blocks:
        del block.body[len(block.body) - length :]
        block.branch, block.follow, block.closing = None, tail, {}
    code.insert(tail, after=last)
    code.tidy()
    return code


def _order(code: Flow[Step]) -> list[Block[Step]]:
    """Join blocks into chains that need no jump. The start must head the first chain, and the end close the last."""
    chains = {block: [block] for block in code.blocks}
    comers: dict[Block[Step], list[Block[Step]]] = {block: [] for block in code.blocks}
    for block in code.blocks:
        if block.follow:
            comers[block.follow].append(block)
    # A chain is best broken at a block that has a reference point anyway, so those are joined last.
    for target in sorted(code.blocks, key=lambda block: (bool(block.keys), len(comers[block]))):
        place = code.blocks.index(target)
        for comer in sorted(comers[target], key=lambda block: (place - 1 - code.blocks.index(block)) % len(chains)):
            before, after = chains[comer], chains[target]
            if target is not code.start and before is not after and (before[0], after[-1]) != (code.start, code.end):
                before += after
                chains |= dict.fromkeys(after, before)
                break
    heads = [block for block in code.blocks if chains[block][0] is block]
    heads.sort(key=lambda head: (head is not code.start, chains[head][-1] is code.end))
    return [block for head in heads for block in chains[head]]
