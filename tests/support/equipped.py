"""A procedure on a bench whose micrometer and wires are in a register."""

import asyncio
from dataclasses import replace

from station.engine.execution import Execution, new_header
from station.engine.journal import Journal
from station.engine.plan import single_plan
from station.engine.procedure import find_procedure
from station.engine.shop import FixedRegister, Shop
from station.model.records import Trace


class _Typist:
    def __init__(self, readings):
        self._left = list(readings)

    async def perform(self, step):
        return step.interpret(str(self._left.pop(0)), "typed")


def try_on_bench(name, readings, micrometer, *wires, **parameters):
    shop = Shop(
        gauges={"micrometer": micrometer.id},
        registered_sets={"wires": tuple(one.id for one in wires)},
        register=FixedRegister(micrometer, *wires),
    )
    plan = replace(single_plan(find_procedure(name), parameters), shop=shop)
    execution = Execution(plan, new_header(plan, "bench", None, Trace()), Journal())
    return asyncio.run(execution.complete(_Typist(readings)))
