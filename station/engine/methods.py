"""Finds the procedures that can inspect what a designation describes."""

from typing import cast

from station.engine.bench import Bench
from station.engine.plan import single_plan
from station.engine.procedure import Procedure
from station.engine.walk import planned_steps
from station.model.errors import InputError, OtherKindError
from station.model.text_value import TextValue
from station.plugins import load_plugins
from station.standards import read_callout


def subject_of(procedure: Procedure) -> str | None:
    """Name the parameter that says what is inspected: the first, if it is read from a callout."""
    for name, field in procedure.parameters.model_fields.items():
        is_callout = isinstance(field.annotation, type) and issubclass(field.annotation, TextValue)
        return name if is_callout else None
    return None


def _is_its_kind(procedure: Procedure, subject: str, designation: str) -> bool:
    kind = cast("type[TextValue]", procedure.parameters.model_fields[subject].annotation)
    try:
        kind.parse(designation)
    except OtherKindError:
        return False
    except InputError:
        pass
    return True


async def methods_for(designation: str, bench: Bench) -> list[Procedure]:
    """List what suits the designation, those first that this bench has the instruments for."""
    suited: list[tuple[bool, Procedure]] = []
    refusals = []
    for procedure in load_plugins("procedure").values():
        subject = subject_of(procedure)
        if subject is None:
            continue
        try:
            steps = await planned_steps(bench.equip(single_plan(procedure, {subject: designation})))
        except InputError as error:
            refusals += [str(error)] if _is_its_kind(procedure, subject, designation) else []
        else:
            suited.append(
                (bench.has_roles(role for step in steps for role in step.roles), procedure)
            )
    if not suited:
        read_callout(designation)
        raise InputError(refusals[0] if refusals else f"no procedure inspects '{designation}'")
    return [procedure for equipped, procedure in suited if equipped] or [
        procedure for _, procedure in suited
    ]
