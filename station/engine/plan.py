"""A plan: the inspections of one kind of part."""

import hashlib
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

import msgspec

from station.engine.procedure import Procedure, find_procedure
from station.engine.rules import Rules
from station.engine.shop import Shop
from station.model.errors import InputError, located
from station.model.records import (
    DrawingMark,
    InspectionSummary,
    PlanSummary,
    TableEntry,
    TraceField,
)
from station.model.settings import Parameters, validate
from station.quality.lots.plans import LotRules


@dataclass(frozen=True)
class Inspection:
    """A procedure with its checked parameters."""

    procedure: Procedure
    job: Parameters
    summary: InspectionSummary
    rules: Rules


@dataclass(frozen=True)
class Plan:
    """Inspections in the order they are done."""

    summary: PlanSummary
    inspections: tuple[Inspection, ...]
    shop: Shop = field(default_factory=Shop)
    """The bench that it is run on."""
    cell: Mapping[str, Any] = field(default_factory=dict)
    """Its [cell] table, which only a cell reads."""
    lot: LotRules | None = None

    def changed_procedures(self) -> list[str]:
        """Describe the procedures whose version has changed since a restored plan ran."""
        return [
            f"{one.procedure.name} was version {one.summary.version} and is now "
            f"{one.procedure.version}"
            for one in self.inspections
            if one.summary.version != one.procedure.version
        ]


def new_inspection(
    procedure: Procedure,
    settings: Mapping[str, Any],
    name: str | None = None,
    marks: Mapping[str, DrawingMark] | None = None,
    also_known: tuple[str, ...] = (),
) -> Inspection:
    """Check parameters against a procedure's declaration."""
    from station.standards.own_tables.search import keeping_entries

    tables: dict[str, TableEntry] = {}
    with keeping_entries(tables):
        job, rules = _read_settings(procedure, settings, also_known)
    # Defaults are written out, so that a later change of one cannot alter a replay.
    try:
        parameters = job.model_dump(mode="json") | rules.model_dump(exclude_none=True)
    except ValueError as error:
        raise InputError(f"its parameters cannot be stored in a record: {error}") from None
    summary = InspectionSummary(
        name, procedure.reference, procedure.version, parameters, dict(marks or {}), tables
    )
    return Inspection(procedure, job, summary, rules)


def _read_settings(
    procedure: Procedure, settings: Mapping[str, Any], also_known: tuple[str, ...] = ()
) -> tuple[Parameters, Rules]:
    shared = tuple(Rules.model_fields.keys() - procedure.parameters.model_fields.keys())
    own = {name: value for name, value in settings.items() if name not in shared}
    job = validate(procedure.parameters, own, also_known=also_known + shared)
    return job, validate(Rules, {name: settings[name] for name in shared if name in settings})


def new_plan(
    name: str,
    inspections: Sequence[Inspection],
    *,
    part_number: str | None = None,
    revision: str | None = None,
    trace: Sequence[TraceField] = (),
    cell: Mapping[str, Any] | None = None,
    lot: LotRules | None = None,
) -> Plan:
    """Build a plan. Its hash covers what it means, not how its file is laid out."""
    content = [name, part_number, revision, trace, [one.summary for one in inspections], cell or {}]
    content += [lot.model_dump()] if lot else []
    digest = hashlib.sha256(msgspec.json.encode(content, order="sorted")).hexdigest()
    summary = PlanSummary(name, part_number, revision, tuple(trace), digest)
    return Plan(summary, tuple(inspections), cell=cell or {}, lot=lot)


def single_plan(procedure: Procedure, settings: Mapping[str, Any]) -> Plan:
    """Build the plan for one procedure; its results carry no prefix."""
    with located(procedure.name):
        inspection = new_inspection(procedure, settings)
    subject = next(iter(inspection.summary.parameters.values()), None)
    return new_plan(f"{procedure.name} {subject or ''}".strip(), [inspection])


def restore_plan(summary: PlanSummary, inspections: Sequence[InspectionSummary]) -> Plan:
    """Rebuild the plan that a run or a record holds, with today's procedures."""
    from station.standards.own_tables.search import keeping_entries

    restored = []
    for stored in inspections:
        with located(stored.name or stored.procedure), keeping_entries(dict(stored.tables)):
            procedure = find_procedure(stored.procedure)
            job, rules = _read_settings(procedure, stored.parameters)
            restored.append(Inspection(procedure, job, stored, rules))
    return Plan(summary, tuple(restored))
