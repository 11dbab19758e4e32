"""The pitch diameter over one, two or three wires, or across two balls in a nut."""

from dataclasses import replace

from pydantic import Field

from procedures.budget import take_temperatures
from procedures.threads.steps import (
    check_diameter,
    measure_crests,
    note_designation,
    note_starts,
    prove_assembly,
    start_hint,
)
from procedures.threads.wire_budget import (
    BudgetedWires,
    known_equipment,
    pitch_diameter_uncertainty,
)
from procedures.threads.wire_job import WireJob
from station import InputError, Length, Run, procedure
from station.metrology.temperature import STEEL_EXPANSION, Thermal
from station.metrology.threads.wire_setup import WireSetup
from station.metrology.threads.wire_sizes import default_wire, nearest_wire

THREE_WIRES = r"""
 ▄▄▄▄▄▄▄▄▄▄▄▄
 /\●/\●/\ /\
 \/ \/●\/ \/
 ▀▀▀▀▀▀▀▀▀▀▀▀"""

TWO_WIRES = r"""
 ▄▄▄▄▄▄▄▄▄
 /\●/\ /\
 \/ \/●\/
 ▀▀▀▀▀▀▀▀▀"""

ONE_WIRE = r"""
 ▄▄▄▄▄▄▄▄▄▄▄▄
 /\ /\●/\ /\
 \/\/\/\/\/\/
 ▀▀▀▀▀▀▀▀▀▀▀▀"""

TWO_BALLS = r"""
 \/ \/●\/ \/
      ▲
      ▼
  /\ /●\ /\ """

ON_BLOCKS = """
 ▄▄▄▄▄▄▄▄
  ▒▒▒▒▒▒
  ██████
 ▀▀▀▀▀▀▀▀"""


class Sections(WireJob):
    count: int = Field(3, ge=1, le=100)
    """How many sections to measure. Each one is judged."""
    major: bool = False
    """Also measure the major diameter of an external thread."""
    minor: bool = False
    """Also measure the minor diameter of an internal thread, with the role bore_gauge."""
    go_gauge: bool = False
    """Also try the GO gauge, which alone proves assembly."""
    master: Length | None = None
    """Zero a comparator first, on gauge blocks or a ring of this size."""
    instrument: str | None = None
    """The role of the instrument. Default: micrometer, or comparator for an internal thread."""


class ThreadWires(BudgetedWires, Sections):
    first_fields = ("wire", "count", "major", "minor", "go_gauge")


@procedure("thread-wires", "Pitch diameter over wires or balls", version="2")
async def inspect(run: Run, job: ThreadWires) -> None:
    thread = job.thread
    if job.major if thread.internal else job.minor:
        root = "major" if thread.internal else "minor"
        raise InputError(f"{root}: this is the root of {thread}, which anvils do not reach")
    role = job.instrument or ("comparator" if thread.internal else "micrometer")
    certified = job.wire or nearest_wire(thread, run.sizes("balls" if thread.internal else "wires"))
    wire = run.fact("wire", lambda: str(certified or default_wire(thread)))
    setup = job.set_up(Length.parse(wire))
    known = known_equipment(run, job, setup, role, job.master)
    thermal = await take_temperatures(run, job)
    correcting = thermal if job.corrects else None
    if job.minor:
        await measure_crests(run, thread, "bore_gauge", correcting)
    if job.major or job.probes == 1:
        # A comparator's range is too short to span both the crests and the wires.
        crests = await measure_crests(run, thread, "micrometer" if job.master else role, correcting)
        setup = replace(setup, crests=crests if job.probes == 1 else None)
    expanded = pitch_diameter_uncertainty(run, job, setup, thermal, known) if known else None
    if job.master:
        prompt = f"Read the {role} on the {job.master} master."
        await run.zero("master", role, prompt, master=job.master, sketch=ON_BLOCKS)
    for section in range(1, job.count + 1):
        reading = await _read_section(run, job, setup, correcting, role, section)
        diameter = _at_reference(setup, reading, correcting)
        check_diameter(run, thread, "pitch_diameter", diameter, expanded)
    await prove_assembly(run, thread, go_gauge=job.go_gauge)
    if job.force is None:
        run.note("Not corrected for the measuring force.")
    if certified is None:
        run.note(f"No certified size that fits was given or listed; {wire} was assumed.")
    note_starts(run, thread, job.count)
    note_designation(run, thread)


def _at_reference(setup: WireSetup, reading: Length, thermal: Thermal | None) -> Length:
    """The wires are of steel, and as warm as the part that they lie in."""
    if thermal is None:
        return setup.pitch_diameter(reading)
    steel = Thermal(
        thermal.part_celsius, thermal.part_celsius, thermal.part_expansion, STEEL_EXPANSION
    )
    cooled = replace(setup, wire=steel.at_reference(setup.wire))
    return cooled.pitch_diameter(thermal.at_reference(reading))


async def _read_section(
    run: Run, job: ThreadWires, setup: WireSetup, thermal: Thermal | None, role: str, section: int
) -> Length:
    step, prompt, sketch = _laying(job, setup.wire)
    prompt += start_hint(job.thread, section)
    expect = thermal.limits_as_read(setup.expected) if thermal else setup.expected
    reading = await run.measure(f"{step}[{section}]", role, prompt, expect=expect, sketch=sketch)
    if job.probes > 1:
        return reading
    # Runout of the crests enters one reading in full, and drops out of the mean of two.
    prompt = "Turn the part half a turn, and measure over the wire again."
    turned = await run.measure(f"turned[{section}]", role, prompt, expect=expect, sketch=sketch)
    return (reading + turned) / 2


def _laying(job: ThreadWires, wire: Length) -> tuple[str, str, str]:
    """Return the step's name, its instruction and its sketch."""
    if job.thread.internal:
        prompt = f"Seat the two {wire} balls in opposite grooves. Read the size across them."
        return "across_balls", prompt, TWO_BALLS
    if job.probes == 1:
        prompt = f"Lay one {wire} wire in a groove. Measure from it to the opposite crests."
        return "over_wire", prompt, ONE_WIRE
    if job.probes == 2:
        prompt = f"Lay one {wire} wire in a groove and one opposite. Measure over them."
        return "over_wires", prompt, TWO_WIRES
    prompt = f"Lay two {wire} wires in neighbouring grooves and one opposite. Measure over them."
    return "over_wires", prompt, THREE_WIRES
