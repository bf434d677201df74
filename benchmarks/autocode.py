"""Autocode on the Mark I: busy time against Brooker's code, and the simulator on one of our own drum images."""

from pathlib import Path

import paleocc
from benchmarks.suite import Case, Places, Suite, Workload, cpu_seconds

_TERMS = 1_200_000

# The harmonic series, in an array on the drum, for as many terms as the data tape asks.
_PROGRAM = """
1 n2=I
2 n1=100
3 v1=v1+1
  vn1=1/v1
  v2=v2+vn1
  n1=n1+1
  n2=n2-1
  j4,0>=n2
  j3,1100>n1
  j2
4 *=v2
  (j1)
"""


def _reference(case: Case) -> float | None:
    return float(case["peer"]["busy_seconds"]) if case["name"].startswith("bench_") else None


def _workload(places: Places) -> Workload:
    drum, tape = places.scratch / "series.drm", places.scratch / "terms.pt.txt"
    paleocc.compile(_PROGRAM, "autocode").save(drum)
    tape.write_text("E@TTTTTVF\n", encoding="ascii")  # _TERMS, in the perforator's code.

    def peer(executable: Path) -> float:
        """The Mark I of rsanchovilla/SimH_cpanel, with its speed limit lifted."""
        commands = [f"attach drum {drum.name}", "set drum nopersistent", "set cpu KEC", "deposit H NE@/"]
        commands += [f"attach ptr {tape.name}", "go", "quit", ""]
        (places.scratch / "series.ini").write_text("\n".join(commands), encoding="ascii")
        return cpu_seconds([executable, "series.ini"], places.scratch)

    return Workload(f"{_TERMS:,} terms of a series, from a drum image", [str(drum), "--input", str(tape)], peer)


SUITE = Suite(
    language="autocode",
    figure="busy_seconds",
    against="Brooker's compiler",
    reference=_reference,
    workload=_workload,
    small_sample="triangular",
)
