"""The worked examples in tests/cases."""

import json
from pathlib import Path

import pytest

FOLDER = Path(__file__).parent.parent / "cases"


def load_cases(subject):
    return json.loads((FOLDER / f"{subject}.json").read_text(encoding="utf-8"))


def each_case(subject, *prefixes):
    """Run a test once for each case whose id starts with one of the prefixes."""
    chosen = [case for case in load_cases(subject) if case["id"].startswith(prefixes or "")]
    assert chosen, f"no case of {subject} starts with {prefixes}"
    return pytest.mark.parametrize("case", chosen, ids=[case["id"] for case in chosen])
