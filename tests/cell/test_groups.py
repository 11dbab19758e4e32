from decimal import Decimal

from station.cell.settings import GroupSettings
from station.cell.sorting import group_of, size_of
from station.model.records import PlacedValue, Result
from station.model.settings import validate


def result(*values, unit="mm"):
    placed = [PlacedValue("1", value) for value in values]
    return Result(name="size", unit=unit, lower=0, upper=3, values=placed)


def test_a_part_is_sorted_by_its_mean_in_millimetres():
    assert size_of(result(1, 2, unit="in")) == Decimal("38.1")


def test_groups_of_two_sizes_count_the_last_fastest_and_need_both():
    sortings = [validate(GroupSettings, {"result": name, "count": 3}) for name in "ab"]
    sizes = [(0, 0), (0, 3), (1, 0), (3, 3), (3, 3.1)]
    groups = [group_of(sortings, {"a": result(a), "b": result(b)}) for a, b in sizes]
    assert groups == [1, 3, 4, 9, None]
    assert group_of(sortings, {"a": result(1)}) is None
    assert group_of(sortings, {"a": result(1), "b": result()}) is None
