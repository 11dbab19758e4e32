"""The report of a gauge study."""

from collections.abc import Iterator
from dataclasses import replace

from station.exchange.documents import (
    Banner,
    Block,
    Document,
    Facts,
    Figure,
    Heading,
    Letterhead,
    Signatures,
)
from station.exchange.reports.dossier import Dossier, moment
from station.exchange.reports.layout import bullets, listing, section
from station.exchange.reports.part import amendments, gauges, provenance
from station.quality.studies.model import Evaluation, Study, size_text


def study_report(
    evaluation: Evaluation, letterhead: Letterhead, dossier: Dossier | None = None
) -> Document:
    """Lay a study out. One that the station guided comes with its record."""
    study = evaluation.study
    banner = Banner(evaluation.verdict, f"The measuring system is {evaluation.conclusion}.")
    findings = [
        (one.text, dossier.shown(one.verdict) if dossier else one.verdict)
        for one in evaluation.findings
    ]
    # An unfit standard, say, holds the record's verdict back whatever the figures are.
    overruled = dossier and (dossier.withdrawal or dossier.record.verdict != evaluation.verdict)
    blocks: list[Block] = [
        *(dossier.banners() if dossier and overruled else [banner]),
        *(_circumstances(dossier) if dossier else []),
        *section("Findings", listing(("Demand", "Verdict"), findings)),
        *bullets([*evaluation.notes, *(dossier.record.notes if dossier else [])]),
        *_tables(evaluation),
        *section("Plots", map(Figure, evaluation.plots)),
        *section("Readings", _readings(study)),
        Signatures([("Reviewed by", "")]),
    ]
    report = Document(evaluation.title, study.subject, blocks, letterhead)
    if dossier is None:
        return report
    return replace(report, blocks=[*blocks, provenance(dossier.record)], stamp=dossier.stamp)


def _circumstances(dossier: Dossier) -> Iterator[Block]:
    record = dossier.record
    pairs = [("Finished", moment(record.finished)), ("Station", record.station)]
    yield Facts(pairs, columns=2)
    yield from section("Amendments", amendments(dossier))
    yield from section("Gauges", gauges(record))


def _tables(evaluation: Evaluation) -> Iterator[Block]:
    for title, headings, rows in evaluation.tables:
        yield Heading(title)
        if headings:
            yield from listing(headings[:1], rows, figures=headings[1:])
        else:
            yield Facts([(name, value) for name, value in rows], columns=2)


def _readings(study: Study) -> Iterator[Block]:
    """Give the repeats of one operator on one part, or on one standard, a row."""
    repeats: dict[tuple[str, str, str], list[str]] = {}
    for one in study.observations:
        reference = "" if one.reference is None else size_text(one.reference, digits=9)
        key = one.part, reference, one.operator
        repeats.setdefault(key, []).append(size_text(one.value, digits=9))
    rows = [(*key, ";  ".join(values)) for key, values in repeats.items()]
    title = f"Readings ({study.unit})" if study.unit else "Readings"
    return listing(("Part", "Reference", "Operator", title), rows)
