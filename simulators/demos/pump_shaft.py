"""Three pump shafts under a micrometer. The grinder left the second one's journal tapered."""

from simulators.demos.bench import DemoBench, Hookup
from simulators.gauge import Settings
from simulators.instruments.mitutoyo_01a import Mitutoyo01A
from simulators.parts.shaft import VirtualShaft
from simulators.parts.thread import VirtualThread

_WIRE = 1.010
_PARTS = (
    (VirtualShaft(24.993, taper=0.002, ovality=0.001), VirtualThread(11.874, 10.762, 1.75)),
    (VirtualShaft(24.998, taper=0.011, ovality=0.001), VirtualThread(11.851, 10.741, 1.75)),
    (VirtualShaft(24.992, taper=-0.002, ovality=0.002), VirtualThread(11.902, 10.788, 1.75)),
)


class PumpShaft(DemoBench):
    """A shaft's journal and its thread, with a micrometer and three wires."""

    plan = "pump-shaft"
    part_count = len(_PARTS)

    def __init__(self) -> None:
        micrometer = Mitutoyo01A(Settings(noise=0.0003, delay=0.005))
        super().__init__(
            {"micrometer": Hookup(micrometer, {"driver": "mitutoyo-01a", "unit": "mm"})}
        )

    def feature(self, part: int, name: str, index: int) -> float:
        journal, nose = _PARTS[part]
        if name == "journal.size":
            return journal.across(along=(index - 1) / 2, direction=60 * index)
        return nose.major_diameter if name == "nose.major_diameter" else nose.over_wires(_WIRE)
