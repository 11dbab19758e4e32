"""Which size group a part belongs to, for the cell's sorting and for selective assembly."""

from bisect import bisect_right
from collections.abc import Sequence
from decimal import Decimal


def group_among(size: Decimal, edges: Sequence[Decimal]) -> int | None:
    """Number a size's group from 1, or give None outside the ascending edges.

    Each group includes its lower edge, and the last its upper one too.
    """
    if not edges or not edges[0] <= size <= edges[-1]:
        return None
    return bisect_right(edges[:-1], size)
