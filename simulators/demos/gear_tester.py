"""The virtual gear on rolling and involute testers."""

from collections.abc import Callable, Iterable
from random import Random
from typing import ClassVar

from simulators.demos import gear_parts as gears
from simulators.demos.bench import DemoBench, Hookup, Task
from simulators.gauge import Settings
from simulators.instruments.gear_tester import GearTester, TesterSettings
from simulators.instruments.heidenhain_nd28x import HeidenhainNd28x
from simulators.instruments.mahr_m1240 import MahrM1240
from simulators.parts.gear import Flank, VirtualGear
from simulators.parts.gear_on_tester import double_flank, helix, single_flank

MASTER_TEETH = 48
BLOCKS = 107.86
"""The centre distance that the gauge blocks set."""

_POINTS_PER_TOOTH = 32
_TRACE_POINTS = 170
_GOST, _ISO = "7-B GOST 1643", "ISO 1328-1:2013 class 7"
_GOOD = gears.good_gear(Random(1))  # noqa: S311


def tester_trace(gear: VirtualGear, task: Task) -> Iterable[float]:
    """Return what a role meets in any scan of a gear, sample by sample."""
    flank: Flank = "left" if task.last.endswith("left") else "right"
    shares = [index / (_TRACE_POINTS - 2) for index in range(_TRACE_POINTS)]
    read: Callable[[float], float]
    if task.last.startswith("profile"):
        # From where a rack's tip leaves the flank.
        pitch_roll, tip = gear.roll(gear.radius), gear.roll(gear.tip_radius)
        foot = max(pitch_roll - (1 - gear.shift) * gear.module * gear.radius / pitch_roll, 0)
        foot = gear.roll(gear.tip_radius + 2 * gear.module) if gear.internal else foot
        places = [foot + share * (tip - foot) for share in shares]
        read = lambda roll: gear.excess(task.index, flank, roll)  # noqa: E731
    elif task.last.startswith("helix"):
        places = [share * gear.face_width for share in shares]
        read = lambda along: helix(gear, task.index, flank, along)  # noqa: E731
    else:
        return _rolled(gear, task, flank)
    return map(read, places) if task.role == "tester_probe" else places


def _rolled(gear: VirtualGear, task: Task, flank: Flank) -> list[float]:
    count = gear.teeth * _POINTS_PER_TOOTH
    angles = [360 * index / count for index in range(count + 2)]
    if task.role == "tester_angle":
        return angles
    if task.last == "double_flank":
        faultless = gear.radius * (gear.teeth + gear.outward * MASTER_TEETH) / gear.teeth
        return [faultless - BLOCKS + double_flank(gear, angle) for angle in angles]
    return [single_flank(gear, flank, angle) for angle in angles]


def tester_hookups(*moving: str) -> dict[str, Hookup]:
    """Connect a tester that sends blocks; `moving` is `angle`, `travel` or both."""
    columns = (*moving, "probe")
    tester = GearTester(TesterSettings.model_validate({"columns": columns, "noise": 0.0001}))
    entry = {"driver": "gear-tester", "columns": columns}
    return {
        f"tester_{name}": Hookup(
            tester, entry | {"channel": name, "unit": "deg" if name == "angle" else "mm"}, name
        )
        for name in columns
    }


def _plan(name: str, procedure: str, **parameters: object) -> dict[str, object]:
    inspection = {"name": "gear", "procedure": procedure} | gears.drawing() | parameters
    return {"name": name, "inspect": [inspection]}


class _OnTester(DemoBench[VirtualGear]):
    faults: ClassVar[tuple[Callable[[VirtualGear], VirtualGear], ...]]

    def __init__(self) -> None:
        super().__init__()
        self.parts = (_GOOD, *(fault(_GOOD) for fault in self.faults))

    def random_part(self, random: Random, *, good: bool) -> VirtualGear:
        gear = gears.good_gear(random)
        return gear if good else random.choice(self.faults)(gear)

    def trace(self, part: VirtualGear, task: Task) -> Iterable[float]:
        return tester_trace(part, task)


class GearDoubleFlank(_OnTester):
    """Tight mesh with a master, from an angle readout and a probe that are polled together."""

    plan = _plan(
        "Gear, double flank", "gear-double-flank", accuracy=_GOST, nominal_distance=str(BLOCKS)
    )
    faults = (gears.nicked, gears.eccentric, gears.thick)

    def hook_up(self) -> dict[str, Hookup]:
        readout = HeidenhainNd28x(Settings(unit="deg"))
        probe = MahrM1240(Settings.model_validate({"noise": 0.0002, "resolution": "0.0001"}))
        return {
            "tester_angle": Hookup(readout, {"driver": "heidenhain-nd28x", "unit": "deg"}),
            "tester_probe": Hookup(probe, {"driver": "mahr-m1240"}),
        }

    def feature(self, part: VirtualGear, task: Task) -> float:
        return 0


class GearSingleFlank(_OnTester):
    """Both sets of flanks rolled with a master, each trace sent as one block."""

    plan = _plan("Gear, single flank", "gear-single-flank", accuracy=_GOST)
    faults = (gears.nicked, gears.eccentric)

    def hook_up(self) -> dict[str, Hookup]:
        return tester_hookups("angle")


class GearProfile(_OnTester):
    """The profiles of three teeth on an involute tester."""

    plan = _plan("Gear, profile", "gear-profile", accuracy=_ISO)
    faults = (gears.wrong_profile,)

    def hook_up(self) -> dict[str, Hookup]:
        return tester_hookups("travel")


class GearHelix(GearProfile):
    """The helices of three teeth."""

    plan = _plan("Gear, helix", "gear-helix", accuracy=_ISO)
    faults = (gears.wrong_helix,)
