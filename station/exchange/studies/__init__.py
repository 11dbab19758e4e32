"""Gauge studies out of files and records."""

from station.exchange.studies.reading import read_study
from station.exchange.studies.stored import stored_studies

__all__ = ["read_study", "stored_studies"]
