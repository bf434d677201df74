"""Makes the shortest card that it can find, since size decides whether a program exists at all.

liveness   drops work that nothing uses
trace      turns each block into values to make and things to print, by the algebra of `values`
search     finds each block's steps, from the `recipes` and `moves` that its `problem` allows
plan       tries `changes` to what A, M and the registers hold where blocks meet
arrange    shares endings and orders the blocks
"""

from compilers.l101.codegen import jumps
from compilers.l101.codegen.plain import plain_steps
from compilers.l101.flow import Action, Block, Flow, Step
from compilers.l101.optimise import reshape, splits
from compilers.l101.optimise.arrange import arrange
from compilers.l101.optimise.liveness import Places, prune
from compilers.l101.optimise.plan import Planner
from compilers.l101.optimise.problem import Store
from compilers.l101.optimise.search import Search
from compilers.l101.optimise.trace import Study
from compilers.l101.registers import Registers
from targets.p101 import isa

_EFFORT = 4000
"""States that the search may expand while it compares plans."""

_HOPELESS = 2 * isa.STEPS
"""No search brings this many plain steps down to a card."""


def optimise(registers: Registers, shown: Places, limit: int) -> list[Block[Step]]:
    """The blocks of steps, in order. `shown` must be in place at each stop; more than `limit` steps will be refused."""
    flow = registers.flow
    halved = [place for place in registers.used if place + isa.LEFT in registers.used]
    exempt = splits.unguarded(flow.translated(plain_steps).blocks, halved)
    guarded = [register for register in halved if register not in exempt]
    if flow.start and "V" in flow.start.keys:
        flow.start = None  # V starts this card, so step 1 may be anything.
    study = _studied(flow, registers, shown, set())
    candidates = [_plain(study)]
    if (size := jumps.size(candidates[0])) <= _HOPELESS:
        planner = _planned(study, shown, registers.spare(min(size, limit)))
        candidates[:0] = [planner.best.order] if planner.best else []
        if planner.best and (exposed := splits.unguarded(planner.best.order, guarded)):
            planner.forbid_clearing([register + isa.LEFT for register in exposed])
            candidates[:0] = [planner.best.order] if planner.best else []
    for order in candidates:
        for register in splits.unguarded(order, guarded):
            for block in (block for block in order if block.keys or (flow.start and block is order[0])):
                splits.split_first(block, register, keep_a=isa.A in study.liveness.at_stops)
    return min(candidates, key=jumps.size)


def _planned(study: Study, shown: Places, spare: list[int]) -> Planner:
    registers, search = study.registers, Search()
    places = [*spare, *registers.used, *sorted(shown - {isa.A})]
    store = Store({place: registers.room[place] for place in places}, frozenset(places))
    planner = Planner(study, store, spare, search)
    planner.explore(_EFFORT)
    variants = reshape.variants(study)
    while search.effort < _EFFORT and (variant := next(variants, None)):
        rival = Planner(_studied(variant, registers, shown, study.stale), store, spare, search)
        rival.explore(_EFFORT)
        if rival.best and (not planner.best or rival.best.size < planner.best.size):
            planner, variants = rival, reshape.variants(rival.study)
    planner.polish()
    return planner


def _studied(flow: Flow[Action], registers: Registers, shown: Places, stale: set[int]) -> Study:
    while True:
        stale = stale | prune(flow, shown)
        reshape.join_blocks(flow)
        reshape.pad_edges(flow)
        study = Study(flow, registers, shown, stale)
        if not reshape.settle_tests(study):
            return study


def _plain(study: Study) -> list[Block[Step]]:
    """The fall-back: the plain steps of the actions that are left."""
    kept = {place: place for place in isa.DATA_PLACES if place not in study.stale}
    code = study.flow.translated(plain_steps)
    for block in code.blocks:
        block.body = [step._replace(whereabouts=kept, variable=step.codes[0] >> 4) for step in block.body]
        block.opening = block.closing = kept
    return arrange(code)
