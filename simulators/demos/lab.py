"""A micrometer wears between two checks, and passes an oversize shaft on the way."""

from datetime import UTC, datetime, timedelta
from typing import ClassVar

from simulators.demos.bench import DemoBench, Hookup, Task
from simulators.demos.micrometer_check import BLOCKS, GOOD, WORN, MicrometerCheck
from simulators.demos.story import Act, Story
from simulators.gauge import Settings
from simulators.instruments.mitutoyo_01a import Mitutoyo01A
from simulators.parts.instruments import VirtualMicrometer
from simulators.parts.shaft import VirtualShaft

_MICROMETER = "MIC-1"
_TRUE_BLOCKS = {size: size + 0.00004 * (place % 5 - 2) for place, size in enumerate(BLOCKS) if size}


class _Check(MicrometerCheck):
    plan: ClassVar = {
        "name": "Micrometer check",
        "inspect": [
            {
                "name": "micrometer",
                "procedure": "check-micrometer",
                "blocks": "GB-1",
                "temperature": 20.2,
            }
        ],
    }

    def __init__(self, micrometer: VirtualMicrometer) -> None:
        super().__init__()
        self.parts = (micrometer,)

    def block(self, marked: float) -> float:
        return _TRUE_BLOCKS.get(marked, marked)


class _Journals(DemoBench[VirtualShaft]):
    plan: ClassVar = {
        "name": "Journal",
        "inspect": [{"name": "journal", "procedure": "size", "size": "25h7"}],
    }

    def __init__(self, micrometer: VirtualMicrometer, *diameters: float) -> None:
        super().__init__()
        self._micrometer = micrometer
        self.parts = [VirtualShaft(diameter) for diameter in diameters]

    def hook_up(self) -> dict[str, Hookup]:
        return {}

    def feature(self, part: VirtualShaft, task: Task) -> float:
        return self._micrometer.shows(part.across(along=0.5, direction=0))


class Lab(Story):
    """A worn micrometer fails its check, gets its certificate, is refused and is traced."""

    operator = "Demo technician"
    authoriser = "Demo head of laboratory"

    def __init__(self) -> None:
        self.register = _register()
        self.laboratory = {
            "name": "Demo gauge laboratory",
            "address": "1 Example Street; Exampleton",
            "statement": "This is a demonstration: every instrument and reading is simulated.",
            "prefix": "DEMO",
        }
        entry = {"driver": "mitutoyo-01a", "unit": "mm", "gauge": _MICROMETER}
        acts = (
            Act("The micrometer is checked against gauge blocks.", _Check(GOOD), [_MICROMETER]),
            Act(
                "At the bench its screw wears, and it reads low. SN-3 is really 25.003 mm.",
                _Journals(WORN, 24.996, 24.997, 25.003, 24.989),
                ["SN-1", "SN-2", "SN-3", "SN-4"],
            ),
            Act("It comes back for its next check.", _Check(WORN), [_MICROMETER], on_screen=True),
            Act(
                "Somebody takes it to the bench all the same.",
                _Journals(WORN, 24.996),
                ["SN-5"],
                on_screen=True,
            ),
        )
        super().__init__({"micrometer": Hookup(Mitutoyo01A(Settings(noise=0.0002)), entry)}, acts)


def _register() -> str:
    """The dates are counted back from today, so that the blocks never fall due."""
    today = datetime.now(UTC).date()
    blocks = "; ".join(f"{marked} = {true:.5f}" for marked, true in _TRUE_BLOCKS.items())
    return (
        "id,kind,serial,range,resolution,uncertainty,certificate,laboratory,calibrated,interval,"
        "values\n"
        f"{_MICROMETER},outside micrometer,66012345,0-25 mm,0.001 mm,,,,"
        f"{today - timedelta(350)},12 months,\n"
        "GB-1,gauge blocks,1904471,,,0.08 um,EX-20417,Example accredited laboratory,"
        f"{today - timedelta(200)},24 months,{blocks}\n"
    )
