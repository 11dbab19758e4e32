"""Holds what was answered, stored and collected against the true sizes of the parts."""

import json
from collections import Counter
from dataclasses import dataclass

LOWER_UM, UPPER_UM = 24_987, 25_000
"""25h6 by ISO 286."""


@dataclass
class Evidence:
    sizes_um: dict[str, int]
    replies: list[bytes]
    stored: list[str]
    """The bodies in the cell's store."""
    collected: list[str]
    """The bodies in the collector's database."""
    shown: list[tuple[str, str]]
    """The record and its verdict, for each row of the collector's `records`."""


def count_traffic(evidence):
    """What went through. These counts show that the faults had something to hit."""
    verdicts = Counter(json.loads(body)["verdict"] for body in evidence.collected)
    replies = list(map(json.loads, evidence.replies))
    answered = [reply["id"] for reply in replies if "error" not in reply]
    return {
        "parts in": len(evidence.sizes_um),
        "records out": len(evidence.collected),
        "passed": verdicts["pass"],
        "failed": verdicts["fail"],
        "not measured": verdicts["incomplete"],
        "repeated answers": len(answered) - len(set(answered)),
        "refusals": len(replies) - len(answered),
    }


def count_losses(evidence):
    """Each of these must be zero."""
    sizes = evidence.sizes_um
    stored, collected, replies = (
        list(map(json.loads, bodies))
        for bodies in (evidence.stored, evidence.collected, evidence.replies)
    )
    in_store, in_collector = (Counter(one["part"] for one in all_) for all_ in (stored, collected))
    claims = {(one.get("part"), one.get("verdict")) for one in stored + collected + replies}
    good = {part for part, size in sizes.items() if LOWER_UM <= size <= UPPER_UM}
    rows, due = Counter(evidence.shown), Counter((one["id"], one["verdict"]) for one in collected)
    return {
        "lost": len(sizes.keys() - (in_store & in_collector).keys()),
        "duplicates": sum(count - 1 for count in (in_store | in_collector).values()),
        "false passes": sum(verdict == "pass" and part not in good for part, verdict in claims),
        "false rejects": sum(verdict == "fail" and part in good for part, verdict in claims),
        "wrong sizes": sum(_has_wrong_size(record, sizes) for record in stored),
        "stray records": len((in_store | in_collector).keys() - sizes.keys()),
        "altered records": len(set(evidence.collected) - set(evidence.stored)),
        "wrong table rows": ((rows - due) + (due - rows)).total(),
        "unanswered": len(sizes.keys() - {one["id"] for one in replies if "error" not in one}),
        "answers with no record": _count_unfounded(replies, stored),
        "answers that differ": _count_differing(evidence.replies),
    }


def _has_wrong_size(record, sizes_um):
    values = [one["value"] for one in record["results"] if one["value"] is not None]
    if record["verdict"] == "incomplete" and not values:
        return False
    return [round(value * 1000, 3) for value in values] != [sizes_um.get(record["part"])]


def _count_unfounded(replies, stored):
    """A part's answer names that part's record and gives its verdict; a refusal gives none."""
    known = {(record["id"], record["part"], record["verdict"]) for record in stored}
    return sum(
        reply.get("verdict") not in (None, "incomplete")
        if "error" in reply
        else (reply.get("record"), reply["id"], reply.get("verdict")) not in known
        for reply in replies
        if reply.get("action", "measure") == "measure"
    )


def _count_differing(payloads):
    """Refusals may come before a command's answer. After it, only the same bytes may."""
    first, differing = {}, 0
    for payload in payloads:
        reply = json.loads(payload)
        if reply["id"] in first:
            differing += payload != first[reply["id"]]
        elif "error" not in reply:
            first[reply["id"]] = payload
    return differing
