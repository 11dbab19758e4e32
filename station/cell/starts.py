"""What starts a cycle, the PLC apart: an MQTT command, the gauge's own push, or a timer."""

import asyncio
import logging
import time
from collections import deque
from contextlib import suppress
from functools import partial

import msgspec

from station.cell.cell import Cell
from station.cell.messages import Command, Name, Reply
from station.instruments.events import Event
from station.model.errors import InputError, InstrumentError
from station.mqtt.publisher import Publisher

_LARGEST_COMMAND_BYTES = 16 * 1024
_MOST_WAITING = 10_000
_LISTEN_SECONDS = 0.1
_RETRY_SECONDS = 0.5

_log = logging.getLogger(__name__)
_COMMANDS = msgspec.json.Decoder(Command)


class _Addressed(msgspec.Struct):
    id: Name | int | None = None


class MqttStart:
    """Takes commands in the order they come."""

    def __init__(self, cell: Cell) -> None:
        publisher = cell.workplace.publisher
        if publisher is None:
            raise InputError(
                "nothing starts a cycle; add [mqtt] with its url, or [cell] with start = "
                '["timer"], ["push"] or ["modbus"]'
            )
        self._cell = cell
        self._publisher: Publisher = publisher
        self._waiting: asyncio.Queue[Command] = asyncio.Queue(_MOST_WAITING)
        publisher.listen("command", self._receive)
        # A stage that came late would act on the next part, so none is held back.
        cell.on_stage.append(
            lambda stage: publisher.send_now(
                "stage", msgspec.json.encode({"stage": stage}), hold=False
            )
        )

    async def run(self) -> None:
        """Answer each command."""
        while True:
            if reply := await self._cell.obey(await self._waiting.get()):
                self._answer(reply)
            # A backlog of commands must not keep the replies from the socket.
            await asyncio.sleep(0)

    def _receive(self, payload: bytes) -> None:
        if len(payload) > _LARGEST_COMMAND_BYTES:
            _log.warning("a command of %d bytes was ignored", len(payload))
            return
        try:
            command = _COMMANDS.decode(payload)
            if command.id is None:
                raise InputError("it has no id, by which a repeat is known")
            self._waiting.put_nowait(command)
        except (ValueError, RecursionError, asyncio.QueueFull, msgspec.DecodeError) as error:
            cause = f"not a command: {error}" if str(error) else "too many commands are waiting"
            _log.warning("%s", cause)
            with suppress(ValueError, RecursionError, msgspec.DecodeError):
                self._answer(
                    Reply(id=msgspec.json.decode(payload, type=_Addressed).id, error=cause)
                )

    def _answer(self, reply: Reply) -> None:
        self._publisher.send_now("reply", msgspec.json.encode(reply))


class TimerStart:
    """Keeps its beat; cycles that would be late are left out, not made up."""

    def __init__(self, cell: Cell) -> None:
        self._cell = cell

    async def run(self) -> None:
        """Measure at each beat, unless the cell stands."""
        interval = self._cell.settings.interval
        while True:
            began = time.monotonic()
            if self._cell.orders.state.stop is None:
                await self._cell.obey(Command(action="measure"))
            await asyncio.sleep(max(0, began + interval - time.monotonic()))


class PushStart:
    """Each value or error that the plan's first gauge sends by itself is one part."""

    def __init__(self, cell: Cell) -> None:
        self._cell = cell
        self._gauges = cell.workplace.rack.instruments
        for part_type in cell.orders.types.values():
            if not part_type.roles or self._gauges[part_type.roles[0]].acquire != "push":
                raise InputError(
                    f'start = ["push"] needs acquire = "push" on {part_type.name}\'s first gauge'
                )

    async def run(self) -> None:
        """Listen between cycles. Nothing is drained, so parts that follow closely all count."""
        cell, pushed = self._cell, deque[Event]()
        while True:
            async with cell.turn:
                gauge = self._gauges[cell.orders.part_type.roles[0]]
                try:
                    listen = partial(gauge.port.listen, _LISTEN_SECONDS, gauge.entry.driver)
                    events, gauge.state = await gauge.call(listen), "ready"
                except InstrumentError as error:
                    events = []
                    gauge.note_fault(error)
            # A damaged frame was a part too, and must take its place in the reject memory.
            pushed += [one for one in events if gauge.answers(one) or one.kind == "malformed"]
            while pushed:
                first = pushed[0]
                await cell.obey(Command(action="measure"), pushed)
                if pushed and pushed[0] is first:
                    pushed.popleft()
            await asyncio.sleep(_RETRY_SECONDS if gauge.state == "disconnected" else 0)
