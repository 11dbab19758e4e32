"""Runs a line through a schedule of faults, and counts what came of it."""

import time
from collections import Counter
from contextlib import closing
from dataclasses import dataclass

from tests.campaign.audit import Evidence, count_losses, count_traffic
from tests.campaign.faults import overlapping, schedule, strike
from tests.campaign.line import Line
from tests.campaign.plant import PATIENCE_SECONDS, Plant

_PARTS_BETWEEN_VOLLEYS = 3


@dataclass
class Outcome:
    faults: dict[str, int]
    traffic: dict[str, float]
    losses: dict[str, int]

    def __str__(self):
        return "\n\n".join(
            "\n".join(f"{name:<28}{count:>8}" for name, count in counts.items())
            for counts in (self.faults, self.traffic, self.losses)
        )


def run_campaign(folder, count, seed, *, run_on=False):
    """With `run_on`, the line goes on until the collector is back, which spares a long wait."""
    volleys = schedule(count, seed)
    with Plant(folder, seed) as plant, closing(Line(plant.broker.port, plant.gauge, seed)) as line:
        is_up = plant.wait(lambda: line.judged and plant.collector.said("collecting"))
        assert is_up, f"the plant did not start; see the logs in {folder}"
        struck, pauses = [], []
        for volley in volleys:
            strike(volley, plant, line)
            struck.append(volley)
            pauses.append(_seconds_to_resume(plant, line))
            if pauses[-1] >= PATIENCE_SECONDS:
                break
        if run_on:
            stored = plant.count_stored()
            plant.wait(lambda: plant.count_collected() > stored)
        line.finish(PATIENCE_SECONDS)
        # A collector that is still starting would not take SIGTERM yet.
        plant.wait(lambda: plant.collector.said_since_start("collecting"))
        plant.wait(lambda: plant.count_collected() >= plant.count_stored())
        for service in plant.services:
            service.stop()
        evidence = _gather(plant, line)
        return Outcome(
            _count_faults(struck),
            count_traffic(evidence) | _count_recoveries(plant, pauses),
            count_losses(evidence) | _count_breakdowns(plant, pauses),
        )


def _seconds_to_resume(plant, line):
    """Each volley meets a line that is running. The collector is given no time to catch up."""
    began, enough = time.monotonic(), line.judged + _PARTS_BETWEEN_VOLLEYS
    plant.wait(lambda: line.judged >= enough)
    return time.monotonic() - began


def _gather(plant, line):
    return Evidence(
        dict(line.sizes_um),
        list(line.replies),
        [body for (body,) in plant.in_store("SELECT body FROM chain")],
        [body for (body,) in plant.in_collector("SELECT body FROM entries")],
        plant.in_collector("SELECT id, verdict FROM records"),
    )


def _count_faults(volleys):
    kinds = Counter(fault.kind for volley in volleys for fault in volley)
    together = sum(map(overlapping, volleys))
    return {"faults": kinds.total(), **dict(sorted(kinds.items())), "overlapping": together}


def _count_recoveries(plant, pauses):
    return {
        "collector's failed writes": plant.collector.said("cannot be used"),
        "requests to resend": plant.collector.said(" asked "),
        "longest recovery, s": round(max(pauses), 1),
    }


def _count_breakdowns(plant, pauses):
    return {
        "set aside": len(plant.in_collector("SELECT 1 FROM set_aside")),
        "broken chains": int(not plant.store_is_intact()),
        "crashes": sum(service.crashes for service in plant.services),
        "tracebacks": sum(service.said("Traceback") for service in plant.services),
        "stalls": sum(pause >= PATIENCE_SECONDS for pause in pauses),
    }
