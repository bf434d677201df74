"""Numbers as the run-time library holds them. `runtime/mark1/kernel.asm` describes the form."""

from collections.abc import Callable
from fractions import Fraction
from math import ceil, floor

MANTISSA_BITS = 40
BIAS = (1 << 18) - 255
MINUS = 1 << 19
LINES = 3

FLOAT_LIMIT = 1 << 254
INDEX_LIMIT = 1 << 37

QUIRK_FIGURES = 11


def exponent_of(value: Fraction) -> int:
    """The least power of two that is above the size of a value that is not zero."""
    estimate = abs(value.numerator).bit_length() - value.denominator.bit_length()
    return estimate + (abs(value) >= Fraction(2) ** estimate)


def nearest(value: Fraction) -> Fraction:
    """As the library rounds a result."""
    return _rounded(value, lambda mantissa: floor(mantissa + Fraction(1, 2)))


def away_from_zero(value: Fraction) -> Fraction:
    """As a constant is rounded. Printing cuts figures off, so 4.1 would otherwise print as 4.09999."""
    return _rounded(value, ceil)


def _rounded(value: Fraction, whole: Callable[[Fraction], int]) -> Fraction:
    if not value:
        return value
    unit = Fraction(2) ** (exponent_of(value) - MANTISSA_BITS)
    return whole(abs(value) / unit) * (unit if value > 0 else -unit)


def encode(value: Fraction) -> int:
    """The three lines of a rounded value, as one number of 60 bits."""
    if not value:
        return 0
    exponent = exponent_of(value)
    mantissa = int(abs(value) * Fraction(2) ** (MANTISSA_BITS - exponent))
    return mantissa | (exponent + BIAS + MINUS * (value < 0)) << MANTISSA_BITS


def decode(lines: int) -> Fraction:
    top, mantissa = divmod(lines, 1 << MANTISSA_BITS)
    return (-mantissa if top & MINUS else mantissa) * Fraction(2) ** (top % MINUS - BIAS - MANTISSA_BITS)


def show(value: Fraction) -> str:
    """Eleven figures, which is all that a mantissa is sure of."""
    if not value or exponent_of(value) > -1000:
        return f"{float(value):.11g}"
    return f"{float(value / Fraction(2) ** exponent_of(value)):.11g} x 2^{exponent_of(value)}"


def written(text: str, quirks: bool) -> Fraction:
    """The exact value of a number's text. Brooker's compiler dropped the figures after the eleventh."""
    whole, _, decimals = text.lstrip("-").partition(".")
    figures = (whole + decimals).lstrip("0")
    dropped = max(len(figures) - QUIRK_FIGURES, 0) if quirks else 0
    value = Fraction(int(figures[: len(figures) - dropped] or 0), 10 ** max(len(decimals) - dropped, 0))
    return -value if text.startswith("-") else value


def written_whole(text: str, quirks: bool) -> int:
    """A constant of an index sentence. Brooker's compiler took no notice of a point there."""
    return int(written(text.replace(".", ""), quirks))
