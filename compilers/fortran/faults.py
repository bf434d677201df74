"""The run-time errors. Each halts the machine with minus its number in A."""

from attrs import frozen


@frozen
class Fault:
    """`label` is the name by which compiled code and the library jump to it."""

    label: str
    code: str
    message: str
    help: str


_TEST = "to go on instead, test the indicator somewhere with `IF {} n1,n2`"

FAULTS = dict(
    enumerate(
        (
            Fault("zerodivisor", "division-by-zero", "division by zero", _TEST.format("DIVIDE CHECK")),
            Fault("overflow", "overflow", "a result is too large for its mode", _TEST.format("ACCUMULATOR OVERFLOW")),
            Fault("bigquotient", "overflow", "a quotient is too large for its mode", _TEST.format("QUOTIENT OVERFLOW")),
            Fault("badroot", "bad-argument", "the square root of a negative number", "test the argument first"),
            Fault("badlog", "bad-argument", "the logarithm of zero or a negative number", "test the argument first"),
            Fault("badpower", "bad-argument", "a negative number to a real power", "make the exponent an integer"),
            Fault("badselect", "bad-go-to", "this GO TO's index is outside its list", "the index counts from 1"),
            Fault("badassign", "bad-go-to", "this GO TO's variable holds none of its numbers", "ASSIGN one first"),
            Fault("badstep", "bad-step", "this DO's step is not positive", "a DO can only count upward"),
            Fault("badunit", "bad-unit", "there is no such unit", "readers and punches are 1 to 3, the rest 1 to 8"),
            Fault("baddata", "bad-data", "a number in the data is malformed", "check it against the FORMAT"),
            Fault("bigdata", "bad-data", "a number in the data is out of range", "check it against its item's mode"),
            Fault(
                "mismatch",
                "format-mismatch",
                "an item's mode does not suit its field",
                "I is for integers, F and E are for V, W, S and D, and O and A are for any one word",
            ),
            Fault("nofield", "format-mismatch", "the FORMAT has no field for an item", "add an I, F, E, O or A field"),
            Fault(
                "badformat",
                "bad-format",
                "the array does not hold a format",
                "it must run from `(` to `)`, six characters to a word, with at most 100 parts",
            ),
            Fault("endoffile", "end-of-tape", "the tape is at an end of file", "read no more than was written"),
            Fault("badrecord", "bad-record", "this record is of the other kind", "read it the way it was written"),
            Fault("shortrecord", "bad-record", "the list is longer than the record", "read no more than was written"),
        ),
        start=1,
    )
)
