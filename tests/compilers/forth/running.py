import pytest

import paleocc

both_levels = pytest.mark.parametrize("optimise", [False, True], ids=["plain", "optimised"])


def build(text, optimise=True, **settings):
    return paleocc.compile(text, "forth", optimise=optimise, settings=settings)


def prints(text, optimise=True, input=None, **settings):
    result = build(text, optimise, **settings).run(input, max_steps=20_000_000)
    assert result.stop in ("halted", "waiting"), result.diagnostics
    return result.output.split()


def numbers(text, optimise=True, **settings):
    return [int(each) for each in prints(text, optimise, **settings)]
