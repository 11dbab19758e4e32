"""Finds and reads a chain's file."""

from importlib.resources import files
from pathlib import Path

from station.files.grids import TABLE_SUFFIXES
from station.files.text import read_toml
from station.model.errors import located, unknown
from station.model.settings import validate
from station.standards.chains.form import ChainForm
from station.standards.chains.sheet import read_chain_sheet
from station.standards.own_tables.search import find_table, tables_in

_EXAMPLE = "example:"


class ChainFile(ChainForm):
    """A chain with its title."""

    name: str = ""


def find_chain(name: str, *, beside_plan: bool = False) -> Path:
    """Return the file that is meant; `example:axial-gap.toml` comes with the package."""
    if not name.startswith(_EXAMPLE):
        return find_table(name) if beside_plan else Path(name)
    folder, name = Path(str(files("configs"))) / "chains", name.removeprefix(_EXAMPLE)
    examples = {path.name: path for path in folder.iterdir()}
    if name not in examples:
        raise unknown("example", name, examples)
    return examples[name]


def read_chain(path: Path) -> ChainFile:
    """Read TOML or a spreadsheet."""
    with tables_in(path.parent):
        is_sheet = path.suffix.lower() in TABLE_SUFFIXES
        content = read_chain_sheet(path) if is_sheet else read_toml(path)
        with located(path):
            return validate(ChainFile, {"name": path.stem} | content)
