"""A short campaign, and proof that the audit sees each kind of loss."""

import json
import sys

import pytest

from tests.campaign.audit import Evidence, count_losses

linux_only = pytest.mark.skipif(sys.platform != "linux", reason="needs prlimit")


@linux_only
def test_each_kind_of_fault_loses_doubles_and_falsifies_nothing(tmp_path):
    from tests.campaign.campaign import run_campaign
    from tests.campaign.faults import KINDS

    # With this seed each full disk meets a running process.
    outcome = run_campaign(tmp_path, len(KINDS), seed=24, run_on=True)
    assert not any(outcome.losses.values()), str(outcome)
    assert all(outcome.faults[kind] for kind in (*KINDS, "overlapping"))
    traffic = outcome.traffic
    assert traffic["records out"] == traffic["parts in"]
    shown = ("passed", "failed", "not measured", "repeated answers", "refusals")
    assert all(traffic[name] for name in shown), str(outcome)


def record(part, verdict, size_mm, record_id=None):
    results = [{"value": size_mm}]
    return json.dumps(
        {"id": record_id or f"r-{part}", "part": part, "verdict": verdict, "results": results}
    )


def reply(part, verdict, **more):
    return json.dumps(
        {"id": part, "part": part, "verdict": verdict, "record": f"r-{part}", **more}
    ).encode()


GOOD, BAD = record("A", "pass", 24.987), record("B", "fail", 25.001)
ANSWERS = [reply("A", "pass"), reply("B", "fail")]
REFUSAL = reply("B", "incomplete", error="the disk is full")


def losses(stored=(GOOD, BAD), collected=None, replies=ANSWERS, shown=None):
    collected = collected or stored
    shown = shown or [(one["id"], one["verdict"]) for one in map(json.loads, collected)]
    evidence = Evidence({"A": 24_987, "B": 25_001}, replies, stored, collected, shown)
    return {name: count for name, count in count_losses(evidence).items() if count}


def test_repeated_answers_and_a_refusal_before_the_answer_are_no_loss():
    assert losses(replies=[REFUSAL, *ANSWERS, *ANSWERS]) == {}


@pytest.mark.parametrize(
    ("loss", "spoiled"),
    [
        ("lost", {"collected": [GOOD]}),
        ("lost", {"stored": [GOOD], "collected": [GOOD, BAD]}),
        ("duplicates", {"collected": [GOOD, BAD, BAD]}),
        ("duplicates", {"stored": [GOOD, BAD, record("B", "fail", 25.001, "again")]}),
        ("false passes", {"stored": [GOOD, record("B", "pass", 25.001)]}),
        ("false passes", {"replies": [ANSWERS[0], reply("B", "pass")]}),
        ("false rejects", {"stored": [record("A", "fail", 24.987), BAD]}),
        ("wrong sizes", {"stored": [record("A", "pass", 24.988), BAD]}),
        ("wrong sizes", {"stored": [record("A", "pass", None), BAD]}),
        ("stray records", {"stored": [GOOD, BAD, record("C", "fail", 25.001)]}),
        ("altered records", {"collected": [GOOD, record("B", "fail", 25.002)]}),
        ("wrong table rows", {"shown": [("r-A", "pass")]}),
        ("unanswered", {"replies": [ANSWERS[0], REFUSAL]}),
        ("answers with no record", {"replies": [ANSWERS[0], reply("B", "fail", record="r-A")]}),
        ("answers with no record", {"replies": [reply("A", "pass", error="full"), *ANSWERS]}),
        ("answers that differ", {"replies": [*ANSWERS, reply("B", "fail", bin="scrap")]}),
        ("answers that differ", {"replies": [*ANSWERS, REFUSAL]}),
    ],
)
def test_the_audit_counts(loss, spoiled):
    assert losses(**spoiled)[loss] == 1
