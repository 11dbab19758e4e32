"""The cell: one command at a time, each stored with its answer before the answer leaves."""

import asyncio
import logging
from collections import deque
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from datetime import UTC

import msgspec

from station.cell import mastering, memory, settling
from station.cell.cycle import Cycle
from station.cell.messages import Command, Reply, Slot
from station.cell.orders import Orders
from station.cell.part_type import PartType
from station.cell.settings import CellSettings
from station.cell.stages import Stage
from station.cell.state import Stop
from station.engine.steps import Nobody, Operator
from station.instruments.events import Event
from station.model.entries import now
from station.model.errors import InputError, InstrumentError, StoreError
from station.model.records import CellEntry, Record, Trace
from station.model.verdicts import Verdict
from station.workplace import Stored, Workplace

_RECORDS_SHOWN = 120

_log = logging.getLogger(__name__)


class Cell:
    """Whatever starts cycles calls `obey`; whatever shows the cell reads its attributes."""

    def __init__(
        self, workplace: Workplace, settings: CellSettings, types: Sequence[PartType], trace: Trace
    ) -> None:
        self.workplace = workplace
        self.settings = settings
        self.orders = Orders(workplace, settings, types)
        self.recent: deque[Record] = deque(maxlen=_RECORDS_SHOWN)
        self.on_stored: list[Callable[[Stored], None]] = []
        self.on_stage: list[Callable[[Stage], None]] = []
        self.turn = asyncio.Lock()
        """Held while a command is carried out."""
        self._trace = trace
        self._announced: object = None

    def status(self) -> dict[str, object]:
        """Give the fields of the retained status."""
        state = self.orders.state
        return {
            "state": "stopped" if state.stop else "ready",
            "stop": state.stop,
            "plan": state.plan,
            "master_due": self.orders.master_due(),
            "counts": state.counts,
            "groups": state.groups.get(state.plan, {}),
        }

    def announce(self) -> None:
        """Publish the status if it has changed in more than its counts."""
        state, publisher = self.orders.state, self.workplace.publisher
        present = state.stop, state.plan, self.orders.master_due()
        if present != self._announced:
            self._announced = present
            _log.info("%s", "; ".join(filter(None, (state.plan, present[2], _state(state.stop)))))
            if publisher is not None:
                publisher.announce(self.status)

    async def obey(self, command: Command, pushed: deque[Event] | None = None) -> Reply | None:
        """Carry a command out, or repeat its answer. An expired one gets none."""
        async with self.turn:
            expires = command.expires
            if expires is not None and expires.replace(tzinfo=expires.tzinfo or UTC) < now():
                _log.warning("the command %r had expired, and was ignored", command.id)
                return None
            try:
                return self._stored_reply(command) or await self._carry_out(command, pushed)
            except InputError as error:
                self.orders.roll_back()
                return _refusal(command, error)
            except StoreError as error:
                self.orders.roll_back()
                self.orders.halt_unstored(Stop("store", str(error)), lost_step=_moves(command))
                return _refusal(command, error)
            finally:
                self.announce()

    def _stored_reply(self, command: Command) -> Reply | None:
        body = None if command.id is None else self.orders.tables.reply_to(str(command.id))
        reply = None if body is None else msgspec.json.decode(body, type=Reply)
        if reply is not None and (reply.action, reply.part) != (command.action, command.part_id):
            # The stored verdict would be taken for this other part's.
            raise InputError(f"the id {command.id} was used for another part or action")
        return reply

    async def _carry_out(self, command: Command, pushed: deque[Event] | None) -> Reply:
        reply = Reply(id=command.id, action=command.action, part=command.part_id)
        self.orders.change_type(command.plan)
        if command.action in ("measure", "track"):
            await self._measure(command, reply, deque() if pushed is None else pushed)
            return reply
        log = await self._read_master(command) if command.action == "master" else None
        with self._storing(command, reply):
            if log is not None:
                self.orders.set_on_master(command, log, reply)
            elif command.action == "step":
                self._transport(command, reply, None)
            else:
                self.orders.control(command)
        return reply

    async def _measure(self, command: Command, reply: Reply, pushed: deque[Event]) -> None:
        given = {name: getattr(command, name) for name in Trace.__struct_fields__}
        trace = msgspec.structs.replace(self._trace, **{k: v for k, v in given.items() if v})
        stored = await self.workplace.transcribe(
            self.orders.part_type.plan,
            command.part_id,
            trace,
            await self._operator(command, pushed),
            lambda record: self._settling(command, reply, record),
        )
        self.recent.append(stored.record)
        for observer in self.on_stored:
            observer(stored)

    async def _operator(self, command: Command, pushed: deque[Event]) -> Operator:
        orders, gauges = self.orders, self.workplace.rack.instruments
        part_type, stop = orders.part_type, orders.state.stop
        tracking = command.action == "track"
        if tracking and part_type.settings.stages is None:
            raise InputError(f"the plan {part_type.name} has no [cell.stages] to track by")
        try:
            celsius = await mastering.read_thermometer(part_type, gauges)
            refusal = _state(stop) if stop else orders.master_overdue(celsius)
        except InstrumentError as error:
            refusal = f"thermometer: {error}"
        if refusal is None:
            return Cycle(
                part_type, gauges, orders.setting, pushed, self._stage if tracking else None
            )
        if tracking:
            self._stage("retract")
        return Nobody(refusal)

    @contextmanager
    def _settling(self, command: Command, reply: Reply, record: Record) -> Iterator[None]:
        orders, part_type, state = self.orders, self.orders.part_type, self.orders.state
        with self._storing(command, reply):
            settling.sort_part(part_type, state, record, reply)
            settling.find_mate(part_type, orders.tables, record, reply)
            sorted_to, setting = reply.bin or "not_measured", orders.setting
            record.cell = CellEntry(state.cycles, sorted_to, reply.group, setting.id or None)
            if state.stop is None:
                setting.parts += 1
                orders.halt(settling.steer(part_type, state, command, record, reply))
            for correction in reply.corrections:
                self.workplace.send("offset", correction)
            slot = memory.slot_for(sorted_to, record.part, reply.group, self.settings.gates)
            self._transport(command, reply, slot)
            yield

    @contextmanager
    def _storing(self, command: Command, reply: Reply) -> Iterator[None]:
        orders = self.orders
        with orders.saving():
            yield
            reply.stop = orders.state.stop.text if orders.state.stop else None
            reply.master_due = orders.master_due()
            if command.id is not None:
                orders.tables.save_reply(str(command.id), msgspec.json.encode(reply))

    def _transport(self, command: Command, reply: Reply, entering: Slot | None) -> None:
        state, gates = self.orders.state, self.settings.gates
        if command.cycle is not None:
            if state.line_cycle is not None and command.cycle != state.line_cycle + 1:
                memory.doubt(state.slots, gates)
            state.line_cycle = command.cycle
        reply.gates = memory.shift(state.slots, entering, gates)

    async def _read_master(self, command: Command) -> mastering.MasterLog:
        part_type = self.orders.part_type
        if command.master not in part_type.masters:
            raise InputError(f"the plan {part_type.name} has no master {command.master}")
        try:
            gauges = self.workplace.rack.instruments
            return await mastering.read_master(part_type, command.master, gauges)
        except InstrumentError as error:
            raise InputError(f"the master could not be read: {error}") from None

    def _stage(self, stage: Stage) -> None:
        for observer in self.on_stage:
            observer(stage)


def _moves(command: Command) -> bool:
    return command.action in ("measure", "track", "step")


def _state(stop: Stop | None) -> str:
    return f"the cell is stopped: {stop.text}" if stop else "ready"


def _refusal(command: Command, error: Exception) -> Reply:
    _log.warning("the command %r was refused: %s", command.id, error)
    reply = Reply(id=command.id, action=command.action, part=command.part_id, error=str(error))
    if command.action in ("measure", "track"):
        reply.verdict, reply.bin = Verdict.INCOMPLETE, "not_measured"
    return reply
