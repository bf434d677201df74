"""The reference interpreter's number formats. A quantity is its 36 or 71 bits, as a signed integer."""

from fractions import Fraction
from math import floor

HALF = Fraction(1, 2)
FIXED = {"J": (36, 0), "B": (36, 0), "S": (36, 35), "D": (71, 70)}
FLOATING = {"V": (27, 8), "W": (55, 15)}


class TooLarge(Exception):
    """`bits` is the nearest limit."""

    def __init__(self, bits):
        self.bits = bits


def wrap(value, bits=36):
    return (value + (1 << bits - 1)) % (1 << bits) - (1 << bits - 1)


def number(mode, bits):
    if mode in FIXED:
        return Fraction(bits, 1 << FIXED[mode][1])
    places, width = FLOATING[mode]
    return (bits >> width) * Fraction(2) ** (bits % (1 << width) - (1 << width - 1) - places)


def to_bits(mode, value):
    """To nearest, ties upward."""
    if mode in FIXED:
        bits, top = floor(value * (1 << FIXED[mode][1]) + HALF), 1 << FIXED[mode][0] - 1
        if not -top <= bits < top:
            raise TooLarge(max(-top, min(bits, top - 1)))
        return bits
    if not value:
        return 0
    (places, width), value = FLOATING[mode], Fraction(value)
    top = 1 << places
    exponent = value.numerator.bit_length() - value.denominator.bit_length() - 2
    while not -top <= value / Fraction(2) ** (exponent - places) < top:
        exponent += 1
    mantissa = floor(value / Fraction(2) ** (exponent - places) + HALF)
    if mantissa in (top, -top // 2):
        mantissa, exponent = (top // 2, exponent + 1) if mantissa > 0 else (-top, exponent - 1)
    field = exponent + (1 << width - 1)
    if field >= 1 << width:
        raise TooLarge(((top - 1 if value > 0 else -top) + 1 << width) - 1)
    return (mantissa << width) + field if field >= 0 else 0
