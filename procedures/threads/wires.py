"""The pitch diameter of an external thread, over three wires."""

from typing import Literal

from pydantic import Field

from station import InputError, Length, Parameters, Run, procedure
from station.metrology.wires import best_wire, check_wire_fits, expected_over_wires, pitch_diameter
from station.standards import Thread

THREE_WIRES = r"""
 ▄▄▄▄▄▄▄▄▄▄▄▄
 /\●/\●/\ /\
 \/ \/●\/ \/
 ▀▀▀▀▀▀▀▀▀▀▀▀"""


class ThreadWires(Parameters):
    thread: Thread
    """The designation, such as M12-6g."""
    wire: Length | None = None
    """The wires' certified diameter. Default: the best size."""
    count: int = Field(3, ge=1, le=100)
    """How many sections to measure. Each one is judged."""
    correction: Literal["rake", "none"] = "rake"
    """Allow for the wires lying askew in the helix, or use the simple formula."""
    major: bool = False
    """Also measure the major diameter."""
    go_gauge: bool = False
    """Also try the GO gauge, which alone proves assembly."""
    instrument: str = "micrometer"
    """The role of the instrument on the bench."""


@procedure("thread-wires", "Pitch diameter over three wires")
async def inspect(run: Run, job: ThreadWires) -> None:
    thread, rake = job.thread, job.correction == "rake"
    if thread.internal:
        raise InputError(f"{thread} is an internal thread, and wires measure external ones")
    wire = Length.parse(run.fact("wire", lambda: str(job.wire or best_wire(thread))))
    check_wire_fits(thread, wire)
    if job.major:
        prompt = f"Measure the major diameter of {thread} over the crests."
        major = await run.measure(
            "major_diameter", job.instrument, prompt, expect=thread.major_diameter
        )
        run.check("major_diameter", major, thread.major_diameter)
    expected = expected_over_wires(thread, wire, rake=rake)
    for section in range(1, job.count + 1):
        prompt = (
            f"Lay two {wire} wires in neighbouring grooves and one opposite. Measure over them."
        )
        over = await run.measure(
            f"over_wires[{section}]", job.instrument, prompt, expect=expected, sketch=THREE_WIRES
        )
        run.check(
            "pitch_diameter", pitch_diameter(thread, over, wire, rake=rake), thread.pitch_diameter
        )
    if job.go_gauge:
        enters = await run.ask(
            "go_gauge", "Does the GO ring screw on by hand over the whole length?"
        )
        run.confirm("go_gauge", enters, "screws on" if enters else "does not screw on")
    else:
        run.note(
            "Assembly was not checked: wires do not see pitch and flank errors. Use a GO gauge."
        )
