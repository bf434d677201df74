import hypothesis

from tests.compilers.fortran import reference
from tests.compilers.fortran.programs import programs
from tests.support.agreement import agree, campaign


@campaign
@hypothesis.given(programs())
def test_every_translation_agrees_with_the_reference(text):
    try:
        expected, faults = reference.run(text, strict=True)
    except reference.Unspecified:
        hypothesis.reject()
    agree("fortran", text, expected, faults=faults)
