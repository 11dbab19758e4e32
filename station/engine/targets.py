"""Turns what a user names, a plan file or a procedure, into a plan."""

from collections.abc import Iterable, Mapping
from importlib.resources import files
from pathlib import Path

from station.engine.plan import Plan, single_plan
from station.engine.plan_file import load_plan
from station.engine.procedure import find_procedure, is_procedure_file
from station.files.text import read_bytes
from station.model.errors import InputError


def load_target(target: str, settings: Mapping[str, str]) -> Plan:
    """Load a plan file, a procedure in a `.py` file or an installed procedure."""
    path = Path(target)
    if not is_procedure_file(target) and (path.suffix or len(path.parts) > 1):
        return load_plan(path, settings)
    return single_plan(find_procedure(target), settings)


def example_plans() -> Path:
    """Return the folder of the plans that come with the package."""
    return Path(str(files("configs"))) / "plans"


def find_plans(folders: Iterable[Path]) -> list[Path]:
    """List the plan files in some folders; other TOML files are passed over."""
    found = {path.resolve(): path for folder in folders for path in sorted(folder.glob("*.toml"))}
    return [path for path in found.values() if _looks_like_plan(path)]


def _looks_like_plan(path: Path) -> bool:
    """A broken plan is listed too, so that choosing it shows what is wrong."""
    try:
        return b"[[inspect]]" in read_bytes(path).replace(b"\0", b"").replace(b" ", b"")
    except InputError:
        return False
