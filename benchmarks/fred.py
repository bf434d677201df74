"""FRED against the 1971 tape, and the Elliott 903 against Andrew Herbert's C emulator."""

from pathlib import Path

from benchmarks.suite import Case, Places, Suite, Workload, cpu_seconds

_INSTRUCTIONS = 600_000_000


def _reference(case: Case) -> float | None:
    return float(case["peer"]["cpu_seconds"]) if case["name"].startswith("bench_") else None


def _workload(places: Places) -> Workload:
    tape = (places.recorded / "tapes" / "elliott903" / "x3_iss4.raw").resolve()

    def peer(executable: Path) -> float:
        """It keeps the store in `.store` between runs, and the unread tape in `.save`."""
        (places.scratch / ".store").unlink(missing_ok=True)
        cpu_seconds([executable, f"-reader={tape}"], places.scratch)
        (places.scratch / ".save").replace(places.scratch / ".reader")
        return cpu_seconds([executable, "-jump=8", f"-abandon={_INSTRUCTIONS}"], places.scratch)

    arguments = [str(tape), "--then", "jump 8", "--max-steps", str(_INSTRUCTIONS)]
    return Workload("Elliott's X3 function test", arguments, peer)


SUITE = Suite(
    language="fred",
    figure="busy_seconds",
    against="the 1971 tape",
    reference=_reference,
    workload=_workload,
    small_sample="letter",
)
