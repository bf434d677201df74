"""Recorded cases, vectors and historical tapes. They are kept outside the project, so tests skip without them."""

import gzip
import json
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]
OUTSIDE = ROOT.parent / "shared"

needs_outside = pytest.mark.skipif(not OUTSIDE.is_dir(), reason="the recorded outside data is not here")


def vectors(machine):
    with gzip.open(OUTSIDE / "vectors" / f"{machine}.jsonl.gz", "rt", encoding="utf-8") as lines:
        return [json.loads(line) for line in lines]


def records(path):
    """The entries of a JSON list, as pytest parameters named after them; none if the file is absent."""
    if not (OUTSIDE / path).exists():
        return []
    return [pytest.param(entry, id=entry["name"]) for entry in json.loads((OUTSIDE / path).read_text("utf-8"))]
