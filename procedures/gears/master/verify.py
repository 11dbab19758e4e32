"""A master gear's verification, element by element, down to its class."""

from collections.abc import Awaitable, Callable

from procedures.gears.master import blank, flanks, size, spacing
from procedures.gears.master.job import MasterJob
from procedures.gears.master.verification import Verification
from station import Run, procedure

Element = Callable[[Verification], Awaitable[None]]

_NEW: tuple[Element, ...] = (
    blank.bore,
    blank.tip_runout,
    spacing.radial_runout,
    blank.hub_face_runout,
    spacing.cumulative_pitch,
    size.size_over_rollers,
    spacing.base_pitch,
    size.addendum,
    flanks.profile,
    flanks.helix,
    spacing.centre_distance_variation,
)
_NEW_ONLY = (blank.tip_runout, blank.hub_face_runout, size.addendum, flanks.helix)
_SHORT = (size.size_over_rollers, spacing.centre_distance_variation)


@procedure("master-gear", "Verification of a master gear by MU 248")
async def inspect(run: Run, job: MasterJob) -> None:
    run.calibrates()
    check = Verification(run, job)
    grading = check.grading
    if job.verification != "short":
        await blank.surfaces(check)
    if grading.met is None:
        run.note("The gear was rejected by its surfaces, and not measured.")
    else:
        await blank.conditions(check)
        for element in _elements_due(run, job):
            # The function's name leads the names of its steps.
            with run.section(element.__name__):
                await element(check)
    # A downgraded gear fails: it is not what its mark says.
    run.confirm("class", grading.met == job.marked_class, grading.outcome)
    if run.complete and grading.met != job.marked_class:
        mend = f"mark class {grading.met}" if grading.met else "take the gear out of use"
        run.note(f"Strike out the mark of class {job.marked_class}, and {mend}.")
    error, limits = check.error
    run.calibrated(error=error, limits=limits)


def _elements_due(run: Run, job: MasterJob) -> list[Element]:
    """Follow the plan's branches, and put on record the rule that leaves an element out."""
    if job.verification == "short":
        run.note(
            "Only the size over rollers and the centre distance variation were measured, as "
            "MU 248 allows for a master that checks work gears of grades 7 to 9 only."
        )
        return list(_SHORT)
    due = [element for element in _NEW if job.is_new or element not in _NEW_ONLY]
    if not job.is_new:
        run.note(
            "In service, MU 248 leaves out roughness, tip and hub face runout, base pitch "
            "deviation, addendum and helix."
        )
    if not job.radial_runout:
        due.remove(spacing.radial_runout)
        run.note("Radial runout was left out, as the centre distance variation stands for it.")
    return due
