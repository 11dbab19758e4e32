"""Samples several instruments together, for scans."""

import asyncio
import time
from collections.abc import AsyncGenerator, Sequence

from station.instruments.instrument import Instrument, Measurement


async def sample_together(
    instruments: Sequence[Instrument],
) -> AsyncGenerator[tuple[float, list[Measurement]]]:
    """Yield the seconds since the start and one value of each instrument, as fast as they come."""
    start = time.monotonic()
    while True:
        asked = time.monotonic()
        values = await asyncio.gather(*(one.call(one.read) for one in instruments))
        yield (asked + time.monotonic()) / 2 - start, values
