"""Values that are written as text in plans, on the command line and in forms."""

from decimal import Decimal
from typing import TYPE_CHECKING, Self

from station.model.errors import InputError

if TYPE_CHECKING:
    from pydantic_core import CoreSchema


class TextValue:
    """A type that can be a procedure's parameter: `parse` reads it and `str` writes it back."""

    __slots__ = ()

    @classmethod
    def parse(cls, text: str) -> Self:
        """Read the value from what a user wrote, or raise InputError."""
        raise NotImplementedError

    @classmethod
    def _from_setting(cls, given: object) -> Self:
        if isinstance(given, cls):
            return given
        if isinstance(given, bool) or not isinstance(given, str | int | float | Decimal):
            raise InputError(f"expected text or a number, not {given!r}")
        return cls.parse(str(given))

    @classmethod
    def __get_pydantic_core_schema__(cls, *_: object) -> "CoreSchema":
        from pydantic_core import core_schema

        return core_schema.no_info_plain_validator_function(
            cls._from_setting, serialization=core_schema.to_string_ser_schema()
        )
