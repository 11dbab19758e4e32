"""A setting's help is the string under it."""

from pydantic import Field

from station import Parameters
from station.engine.procedure import find_procedure
from station.model.settings import describe


class Base(Parameters):
    kept: int
    """Said once,
    on two lines."""
    changed: int = 1
    """The base's."""
    silenced: int = 1
    """No longer true."""


def helps(model):
    return {field.name: field.help for field in describe(model)}


def test_help_comes_from_the_nearest_declaration():
    class Derived(Base):
        changed: int = 2
        """Its own."""
        silenced: int = 2
        copy_: int = Field(0, alias="copy")
        """Under an alias."""
        described: int = Field(0, description="By pydantic.")

    assert helps(Derived) == {
        "kept": "Said once, on two lines.",
        "changed": "Its own.",
        "silenced": "",
        "copy": "Under an alias.",
        "described": "By pydantic.",
    }


def test_help_follows_an_edited_file_and_survives_a_broken_one(tmp_path):
    source = """
from station import Parameters, Run, procedure
class Job(Parameters):
    wall: int
    "{}"
@procedure("mine", "Mine")
async def inspect(run: Run, job: Job) -> None: ...
"""
    path = tmp_path / "mine.py"
    for text in ("Стенка.", "The wall, Ø too."):
        path.write_text(source.format(text), encoding="utf-8-sig")
        parameters = find_procedure(str(path)).parameters
        assert helps(parameters) == {"wall": text}
    path.write_text("class Job(", encoding="utf-8")
    assert helps(parameters) == {"wall": ""}
