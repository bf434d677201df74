"""What a program is refused with."""

import pytest

import paleocc


def errors(text, language=None, **options):
    """The errors of a source, or with `machine=` of assembly, which must be refused."""
    with pytest.raises(paleocc.CompileError) as refusal:
        paleocc.compile(text, language, **options)
    return [each for each in refusal.value.diagnostics if each.severity == "error"]


def places(text, language=None, **options):
    """The code, line and column of each of those errors."""
    return [(each.code, each.line, each.column) for each in errors(text, language, **options)]
