"""A procedure of one's own: the wall of a bush, from its outside and inside diameters."""

from station import Parameters, Run, procedure
from station.standards import Size


class Bush(Parameters):
    wall: Size
    """The wall's thickness, such as 2.5 ±0.05."""


@procedure("bush-wall", "Wall thickness of a bush")
async def inspect(run: Run, job: Bush) -> None:
    outside = await run.measure("outside", "micrometer", "Measure the outside diameter.")
    bore = await run.measure("bore", "caliper", "Measure the bore.")
    run.check("wall", (outside - bore) / 2, job.wall.limits)
    burrs = await run.ask("burrs", "Are there burrs on the edges?")
    run.confirm("edges", not burrs, "burrs" if burrs else "clean")
