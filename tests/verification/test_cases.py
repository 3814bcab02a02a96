import re

import pytest

from bridgefem.verification.case import Case, KnownDeviation
from bridgefem.verification.catalogue import CASES


def _marked(case):
    fine_mesh = case.id.startswith("long-term") and not case.id.endswith("by-hand")
    return pytest.param(case, id=case.id, marks=[pytest.mark.slow] if fine_mesh else [])


@pytest.mark.parametrize("case", [_marked(case) for case in CASES])
def test_case_meets_its_reference_or_keeps_its_known_deviation(case):
    outcome = case.run()
    assert outcome.verdict == ("known deviation" if case.known else "passed"), outcome.cells()


def test_ids_are_unique_and_cover_the_reference_rows():
    ids = [case.id for case in CASES]
    rows = {f"uhpc-timber/C{i}" for i in range(1, 8)} | {f"long-term/X{i}" for i in range(1, 5)}
    assert len(set(ids)) == len(ids)
    assert rows <= {name.split(".")[0] for name in ids}


def test_every_known_deviation_has_a_finer_mesh_that_must_pass():
    passing = {re.sub(r"\d+x\d+$", "", case.id) for case in CASES if not case.known}
    assert {re.sub(r"\d+x\d+$", "", case.id) for case in CASES if case.known} <= passing


@pytest.mark.parametrize(
    ("computed", "verdict"), [(0.9, "known deviation"), (0.85, "FAILED"), (1.0, "FAILED")]
)
def test_a_known_deviation_that_drifts_fails(computed, verdict):
    case = Case("a/b", "-", 1.0, lambda: computed, 0.01, known=KnownDeviation("why", -0.1))
    assert case.run().verdict == verdict
    assert ("known_deviation" in case.run().as_json()) == (verdict != "FAILED")
