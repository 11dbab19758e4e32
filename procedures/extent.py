"""A parameter that is a length above zero."""

from typing import Annotated

from pydantic import AfterValidator

from station import InputError, Length


def _positive(size: Length) -> Length:
    if size <= Length(0):
        raise InputError(f"should be more than 0, not {size}")
    return size


Extent = Annotated[Length, AfterValidator(_positive)]
