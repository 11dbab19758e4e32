"""Finds the procedures that can inspect what a designation describes."""

import math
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
    """List what suits the designation and the bench, or all that suits if the bench can do none.

    Methods that give a number come before those that only ask, and short ones before long ones.
    """
    suited: list[tuple[Procedure, list[str]]] = []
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
            suited.append((procedure, [role for step in steps for role in step.roles]))
    if not suited:
        read_callout(designation)
        raise InputError(refusals[0] if refusals else f"no procedure inspects '{designation}'")
    suited.sort(key=lambda method: len(method[1]) or math.inf)
    equipped = [procedure for procedure, roles in suited if bench.has_roles(roles)]
    return equipped or [procedure for procedure, _ in suited]
