"""Three micrometers against gauge blocks. The second one's screw is worn."""

from random import Random
from typing import ClassVar

from simulators.demos.bench import DemoBench, Hookup, Task
from simulators.demos.hookups import digimatic
from simulators.gauge import Settings
from simulators.parts.instruments import VirtualMicrometer

BLOCKS = (0, 2.5, 5.1, 7.7, 10.3, 12.9, 15, 17.6, 20.2, 22.8, 25)
GOOD = VirtualMicrometer(wear=0.001, drunkenness=0.0006)
WORN = VirtualMicrometer(wear=-0.007, drunkenness=0.001)


class MicrometerCheck(DemoBench[VirtualMicrometer]):
    """Micrometers of 0 to 25 mm, each checked against ten gauge blocks."""

    plan: ClassVar = {
        "name": "Micrometer check",
        "inspect": [{"name": "check", "procedure": "check-micrometer"}],
    }
    parts: tuple[VirtualMicrometer, ...] = (GOOD, WORN, VirtualMicrometer(zero=0.001))

    def hook_up(self) -> dict[str, Hookup]:
        return {"micrometer": digimatic(Settings(noise=0.0002))}

    def random_part(self, random: Random, *, good: bool) -> VirtualMicrometer:
        faults = {"zero": 0.0005, "wear": 0.001, "drunkenness": 0.0005}
        sizes = {name: random.uniform(-most, most) for name, most in faults.items()}
        if not good:
            sizes[random.choice(list(faults))] = random.choice((-1, 1)) * 0.007
        return VirtualMicrometer(**sizes)

    def feature(self, part: VirtualMicrometer, task: Task) -> float:
        place = len(BLOCKS) // 2 if task.last == "repeat" else task.index - 1
        return part.shows(self.block(BLOCKS[place]))

    def block(self, marked: float) -> float:
        """Return the true size of a gauge block."""
        return marked
