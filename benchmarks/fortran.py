"""Fortran CEP on the CEP: busy time against a model of plain code, and the simulator on a matrix product."""

from benchmarks.suite import Case, Places, Suite, Workload

_ESTIMATES = {
    "bench_gauss": 9.7,
    "bench_sieve": 6.5,
    "bench_runge_kutta": 15.4,
    "bench_sort": 8.7,
    "bench_matmul": 10.4,
    "bench_double": 6.9,
}
"""Seconds, from the documented time of each operation. They are a model: the original translator is lost."""

_INSTRUCTIONS = 200_000_000
_ENDLESS = """\
#DIMENSION A(30,30),B(30,30),C(30,30)
1#DO 2 J=1,30
#DO 2 I=1,30
#A(I,J)=1./(I+J)
2#B(I,J)=XMODF(I*J,7)-3
#DO 4 I=1,30
#DO 4 J=1,30
#S=0.
#DO 3 K=1,30
3#S=S+A(I,K)*B(K,J)
4#C(I,J)=SQRTF(ABSF(S))
#GO TO 1
#END
"""


def _reference(case: Case) -> float | None:
    return _ESTIMATES.get(case["name"])


def _workload(places: Places) -> Workload:
    """There is no other emulator of the CEP to run it on."""
    program = places.scratch / "product.fcep"
    program.write_text(_ENDLESS, "utf-8")
    return Workload(
        f"{_INSTRUCTIONS:,} instructions of a matrix product", [str(program), "--max-steps", str(_INSTRUCTIONS)]
    )


SUITE = Suite(
    language="fortran",
    figure="busy_seconds",
    against="estimates for plain code",
    reference=_reference,
    workload=_workload,
    small_sample="leaning-tower",
)
