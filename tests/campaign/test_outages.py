"""A cell on its timer and a collector, while the broker freezes, restarts and dies."""

import json
import os
import sys

import pytest

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="needs prlimit")

PROMISED_SECONDS = 10
AWAY_SECONDS = float(os.environ.get("STATION_TEST_OUTAGE_SECONDS", "0"))


@pytest.fixture(scope="module")
def plant(tmp_path_factory):
    from tests.campaign.plant import Plant

    timer = 'start = ["timer"]\ninterval = 0.05'
    with Plant(tmp_path_factory.mktemp("plant"), cell=timer) as running:
        assert running.wait(lambda: running.collector.said("collecting"))
        assert running.wait(running.count_collected)
        yield running


@pytest.mark.timeout(120 + AWAY_SECONDS)
@pytest.mark.parametrize(
    # A freeze has to outlast the 3 s after which the station gives its connection up.
    ("leave", "come_back", "parts"),
    [("freeze", "thaw", 90), ("stop", "start", 10), ("kill", "start", 10)],
    ids=["frozen", "restarted", "killed"],
)
def test_the_cell_measures_on_and_delivery_resumes_within_10_s(plant, leave, come_back, parts):
    subscriber = plant.broker.subscribe("station/+/status")
    getattr(plant.broker, leave)()
    before = plant.count_stored()
    plant.wait(seconds=AWAY_SECONDS)
    assert plant.wait(lambda: plant.count_stored() >= before + parts)
    stored = plant.count_stored()
    assert plant.in_store("SELECT count(*) FROM outbox")[0][0] >= parts

    getattr(plant.broker, come_back)()
    newer = f"SELECT 1 FROM entries WHERE sequence > {before + 1}"
    assert plant.wait(lambda: plant.in_collector(newer), PROMISED_SECONDS)
    up_to_then = f"SELECT body FROM entries WHERE sequence <= {stored} ORDER BY sequence"
    assert plant.wait(lambda: len(plant.in_collector(up_to_then)) == stored)
    bodies = plant.in_store(f"SELECT body FROM chain ORDER BY position LIMIT {stored}")
    assert plant.in_collector(up_to_then) == bodies
    assert {json.loads(body)["verdict"] for (body,) in bodies} == {"pass"}

    # No last will of a connection that was given up may outlast the new status.
    status = plant.broker.subscribe("station/+/status").catch_up().json("status")[-1]
    assert status["state"] == "ready"
    if leave != "kill":
        assert max(one.get("backlog", 0) for one in subscriber.catch_up().json("status")) >= parts
    assert [(one.crashes, one.said("Traceback")) for one in plant.services] == [(0, 0), (0, 0)]
