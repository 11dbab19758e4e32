"""The event loop that commands run in."""

import asyncio
import sys
from collections.abc import Coroutine
from typing import TypeVar

T = TypeVar("T")

_WAKING_SECONDS = 0.25


def run_async(work: Coroutine[object, object, T]) -> T:
    """Run a coroutine on a selector loop, which aiomqtt needs and Windows does not default to."""
    with asyncio.Runner(loop_factory=asyncio.SelectorEventLoop) as runner:
        if sys.platform == "win32":
            _keep_waking(runner.get_loop())
        return runner.run(work)


def _keep_waking(loop: asyncio.AbstractEventLoop) -> None:
    """On Windows, Ctrl+C does not interrupt a selector loop's wait."""
    loop.call_later(_WAKING_SECONDS, _keep_waking, loop)
