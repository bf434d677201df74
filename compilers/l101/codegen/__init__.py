"""Blocks of actions to the steps on a card."""

from compilers.l101 import ast, fit
from compilers.l101.codegen import jumps
from compilers.l101.codegen.plain import plain_code
from compilers.l101.ir import Action, Flow
from compilers.l101.registers import Registers
from targets.p101 import isa

_MOST_ACTIONS = 600
"""A program with more could fit only if nearly all of it were dead. It is measured plainly, and refused."""


def generate(program: ast.Program, flow: Flow[Action], shown: frozenset[int], optimised: bool) -> jumps.Card:
    """Which registers are free for waiting values depends on the length, so a long program may take another turn."""
    length, limit = 0, fit.limit(program.variables)
    while True:
        registers = Registers(program.variables, flow, length)
        if optimised and sum(1 + len(block.body) for block in flow.blocks) <= _MOST_ACTIONS:
            from compilers.l101.optimise import optimise  # It uses this package, and -O0 never needs it.

            order = optimise(registers, shown, limit)
        else:
            order = plain_code(registers.flow)
        length = jumps.size(order)
        if length > limit or all(length <= isa.steps_before(place) for place in registers.waiting):
            return jumps.link(order, limited=length <= isa.STEPS)
