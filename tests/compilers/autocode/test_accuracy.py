"""The run-time library against mpmath and exact fractions, on numbers read from tape."""

import random
from fractions import Fraction
from math import ceil, floor

import mpmath
import pytest

import paleocc
from tests.compilers.autocode import reference

COUNT = 1000


def printed_values(sentence, arguments):
    """In the form of a mantissa and a power of two, whose twelve decimals hold nearly all of a number."""
    text = f"1 v1=I\nv2=I\n*={sentence}\nn1=n1+1\nj1,{len(arguments)}>n1\n(j1)\n"
    data = "".join(f"{x}\n{y}\n" for x, y in arguments)
    words = paleocc.compile(text, "autocode").run(input=data, settings={"hand_switches": "NB@@"}).output.split()
    assert len(words) == 2 * len(arguments)
    return [
        0 if p == "-65536." else mpmath.ldexp(m, int(p[:-1].rstrip("+") or 0))
        for m, p in zip(words[::2], words[1::2], strict=True)
    ]


def decimal(generator, smallest, largest, signed):
    size = 10 ** generator.uniform(*generator.choice([(smallest, largest), (-1, 1)]))
    return f"{generator.choice([1, -1] if signed else [1]) * float(f'{size:.9g}'):.20f}".rstrip("0")


def largest_error(sentence, function, smallest, largest, signed):
    generator = random.Random(sentence)
    arguments = [[decimal(generator, smallest, largest, signed)[:13] for _ in range(2)] for _ in range(COUNT)]
    with mpmath.workprec(120):
        exact = [function(*map(mpmath.mpf, map(held, pair))) for pair in arguments]
        found = printed_values(sentence, arguments)
        return max(abs(got - true) / max(1, abs(true)) for got, true in zip(found, exact, strict=True))


def held(text):
    return float(reference.rounded(Fraction(text), ceil))


FUNCTIONS = {
    "v1+v2": (lambda x, y: x + y, -6, 9, True),
    "v1-v2": (lambda x, y: x - y, -6, 9, True),
    "v1xv2": (lambda x, y: x * y, -6, 9, True),
    "v1/v2": (lambda x, y: x / y, -6, 9, True),
    "F1(v1)": (lambda x, y: mpmath.sqrt(x), -6, 9, False),
    "F2(v1)": (lambda x, y: mpmath.cospi(2 * x), -6, 6, True),
    "F3(v1)": (lambda x, y: mpmath.exp(x), -6, 2.2, True),
    "F4(v1)": (lambda x, y: mpmath.log(x), -6, 9, False),
    "F5(v1)": (lambda x, y: mpmath.atan(x) / mpmath.pi, -6, 9, True),
    "F6(v1)": (lambda x, y: abs(x), -6, 9, True),
    "F7(v1,v2)": (mpmath.hypot, -6, 9, True),
    "F8(v1,v2)": (lambda x, y: mpmath.atan(y / x), -6, 9, True),
}


@pytest.mark.parametrize("sentence", FUNCTIONS)
def test_the_error_is_within_one_part_in_ten_to_the_tenth(sentence):
    assert largest_error(sentence, *FUNCTIONS[sentence]) <= 1e-10


def awkward_mantissa(generator):
    mantissa = generator.choice([2**39, 2**40 - 1, 3 * 2**38, generator.randrange(2**39, 2**40)])
    return min(max(mantissa + generator.choice([0, 0, 1, -1, 2, 2**19, -(2**20)]), 2**39), 2**40 - 1)


def in_two(mantissa):
    """Only twelve figures are sure to be read."""
    return mantissa - (rest := mantissa % 1000 - 1000 * (mantissa < 0)), rest


ROUNDING = """
 1 v1=I
   v8=I
   v1=v1+v8
   v2=I
   v8=I
   v2=v2+v8
   n2=2
   j8
 2 v2=v2 x v9
   v3=Mv2
   v4=I
   v8=I
   v4=v4+v8
   n2=3
   j8
 3 v4=v4 x v9
   v5={}
   j4,v5=v4
   *=n1
 4 n1=n1+1
   j1,400>n1
   P=n1
   H
; v9 = 2 to the next number on the tape
 8 n3=I
   v9=1
 9 j10,0>n3
   jn2,n3=0
   v9=v9 x 2
   n3=n3-1
   j9
10 v9=v9/2
   n3=n3+1
   j9
   (j1)
"""


@pytest.mark.parametrize("value", ["v1+v2", "v1-v2", "v1xv2", "v1/v2", "F1(v3)"])
def test_results_are_rounded_to_the_nearest(value):
    """Every distance between exponents, with mantissas that carry, cancel and tie. A wrong one prints its number."""
    generator = random.Random(value)
    data = []
    for _ in range(400):
        x, y = (awkward_mantissa(generator) * generator.choice([1, -1]) for _ in range(2))
        power = generator.choice([generator.randint(-2, 2), generator.randint(-43, 43)])
        operands = Fraction(x), y * Fraction(2) ** power
        result = reference.root(abs(operands[1])) if value[0] == "F" else reference.FLOATING[value[2]](*operands)
        last_place = reference.binade(result) - 40 if result else 0
        data += *in_two(x), *in_two(y), power, *in_two(result / Fraction(2) ** last_place), last_place
    assert paleocc.compile(ROUNDING.format(value), "autocode").run(input="\n".join(map(str, data))).output == "+400. "


@pytest.mark.parametrize("divisor", ["n2", "2", "3", "10", "1000003", "68719476735"])
def test_index_division_rounds_halves_up_over_the_whole_range(divisor):
    generator = random.Random(divisor)
    data = []
    for _ in range(400):
        y = (
            int(divisor)
            if divisor != "n2"
            else generator.choice([1, -1]) * generator.randint(1, 2 ** generator.randint(1, 37))
        )
        x = generator.randint(-(size := 2 ** generator.choice([4, 20, 33, 37])), size)
        x = max(-(2**37), min(generator.choice([x, x - x % y + y // 2 + generator.randint(-1, 1)]), 2**37))
        data += x, y, floor(Fraction(x, y) + Fraction(1, 2))
    text = f"1 n1=I\nn2=I\nn3=I\nn4=n1/{divisor}\nj2,n4=n3\n*=n1\nP=n2\n2 n5=n5+1\nj1,400>n5\nP=n5\n(j1)"
    assert paleocc.compile(text, "autocode").run(input="\n".join(map(str, data))).output == "+400. "
