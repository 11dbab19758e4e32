"""A cell, its gauge, Mosquitto and a collector, seen only from the outside."""

import json
import sqlite3
import time
from contextlib import ExitStack, closing

from tests.campaign.gauge import Gauge
from tests.campaign.service import Service
from tests.support.command import Station
from tests.support.mosquitto import Mosquitto

PATIENCE_SECONDS = 90
"""Lost records at the end of a sequence show only in the next status, which may take 30 s."""

_PLAN = 'name = "Pin"\n[[inspect]]\nname = "pin"\nprocedure = "size"\nsize = "25h6"\n'
_BENCH = """id = "cell-1"
[mqtt]
url = "{url}"
[instruments.micrometer]
driver = "mitutoyo-01a"
port = '{port}'
timeout = 0.5
[cell]
{cell}
"""


class Plant(ExitStack):
    """All that it starts ends with its `with` block. `cell` is the bench file's [cell]."""

    def __init__(self, folder, seed=0, cell=""):
        super().__init__()
        self.folder = folder
        with ExitStack() as started:
            self.broker = started.enter_context(closing(Mosquitto(folder)))
            self.broker.start()
            self.gauge = started.enter_context(closing(Gauge(folder / "gauge", seed)))
            bench = _BENCH.format(url=self.broker.url, port=folder / "gauge", cell=cell)
            (folder / "bench.toml").write_text(bench, encoding="utf-8")
            (folder / "plan.toml").write_text(_PLAN, encoding="utf-8")
            self.cell = Service(folder, "cell", "cell", "plan.toml", "--bench", "bench.toml")
            self.collector = Service(folder, "collector", "collect", "--broker", self.broker.url)
            self.services = self.cell, self.collector
            for service in self.services:
                started.callback(service.kill)
                service.start()
            self.push(started.pop_all())

    def wait(self, condition=lambda: False, seconds=PATIENCE_SECONDS):
        """Keep the services running until something holds, and tell whether it came to that."""
        deadline = time.monotonic() + seconds
        while not condition():
            if (remaining := deadline - time.monotonic()) <= 0:
                return False
            for service in self.services:
                service.supervise()
            time.sleep(min(remaining, 0.02))
        return True

    def in_store(self, query):
        return _rows(self.cell.data / "station.db", query)

    def in_collector(self, query):
        return _rows(self.collector.data / "collector.db", query)

    def count_stored(self):
        return self.in_store("SELECT count(*) FROM chain")[0][0]

    def count_collected(self):
        return self.in_collector("SELECT count(*) FROM entries")[0][0]

    def store_is_intact(self):
        verified = Station(self.folder)("records", "verify", "--json", "--data", self.cell.data)
        return verified.code == 0 and json.loads(verified.out)["intact"]


def _rows(path, query):
    with closing(sqlite3.connect(f"{path.as_uri()}?mode=ro", uri=True)) as database:
        return database.execute(query).fetchall()
