"""Three pump shafts under a micrometer. The grinder left the second one's journal tapered."""

from random import Random

from simulators.demos.bench import DemoBench, Hookup, Task, made_to
from simulators.demos.hookups import digimatic
from simulators.gauge import Settings
from simulators.parts.shaft import VirtualShaft
from simulators.parts.thread import VirtualThread

Part = tuple[VirtualShaft, VirtualThread]

_WIRE = 1.010


class PumpShaft(DemoBench[Part]):
    """A shaft's journal and its thread, with a micrometer and three wires."""

    plan = "pump-shaft"
    parts = (
        (VirtualShaft(24.993, taper=0.002, ovality=0.001), VirtualThread(11.874, 10.762, 1.75)),
        (VirtualShaft(24.998, taper=0.011, ovality=0.001), VirtualThread(11.851, 10.741, 1.75)),
        (VirtualShaft(24.992, taper=-0.002, ovality=0.002), VirtualThread(11.902, 10.788, 1.75)),
    )

    def hook_up(self) -> dict[str, Hookup]:
        return {"micrometer": digimatic(Settings(noise=0.0003, delay=0.005))}

    def random_part(self, random: Random, *, good: bool) -> Part:
        zones = (24.987, 25.0), (11.701, 11.966), (10.679, 10.829)
        journal, major, pitch = made_to(zones, random, good=good)
        return VirtualShaft(journal), VirtualThread(major, pitch, 1.75)

    def feature(self, part: Part, task: Task) -> float:
        journal, nose = part
        if task.last == "size":
            return journal.across(along=(task.index - 1) / 2, direction=60 * task.index)
        return nose.major_diameter if task.last == "major_diameter" else nose.over_wires(_WIRE)
