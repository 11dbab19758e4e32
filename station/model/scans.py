"""Many samples of one or more instruments, taken together."""

import io
from collections.abc import Sequence
from typing import Self

import numpy as np
from numpy.typing import ArrayLike, NDArray

from station.model.errors import InputError, unknown


class Scan:
    """Samples by role: lengths in mm, angles in arc seconds, temperatures in degrees Celsius."""

    def __init__(self, roles: Sequence[str], rows: ArrayLike) -> None:
        """Each row holds the time in seconds, then one value for each role.

        After them may come the own times of the second and later roles.
        """
        self.roles = tuple(roles)
        self._rows = np.array(rows, dtype="<f8")
        if self._rows.ndim != 2 or self._rows.shape[1] != 2 * len(self.roles):
            self._rows = self._rows.reshape(-1, 1 + len(self.roles))
        self._rows.flags.writeable = False
        if not self._rows.size or not np.isfinite(self._rows).all():
            raise InputError("a scan needs at least one sample, and a number in every place")

    @classmethod
    def timed(cls, roles: Sequence[str], values: ArrayLike, times: ArrayLike) -> Self:
        """Build a scan whose roles were not latched together; both arrays have a column each."""
        moments = np.asarray(times, dtype=float)
        seconds = moments - moments.min()
        return cls(roles, np.hstack([seconds[:, :1], np.asarray(values), seconds[:, 1:]]))

    @classmethod
    def of_zeros(cls, roles: Sequence[str], points: int) -> Self:
        """Build the stand-in for a scan that was not done."""
        return cls(roles, np.column_stack([np.arange(points), np.zeros((points, len(roles)))]))

    @property
    def seconds(self) -> NDArray[np.float64]:
        """The time of each sample since the start of the scan."""
        return self._rows[:, 0]

    def seconds_of(self, role: str) -> NDArray[np.float64]:
        """Return the time of each of one role's samples."""
        column = len(self.roles) + self._index(role)
        has_own = self._index(role) and column < self._rows.shape[1]
        return self._rows[:, column] if has_own else self.seconds

    def __getitem__(self, role: str) -> NDArray[np.float64]:
        return self._rows[:, 1 + self._index(role)]

    def _index(self, role: str) -> int:
        if role not in self.roles:
            raise unknown("role of this scan", role, self.roles)
        return self.roles.index(role)

    def __len__(self) -> int:
        return len(self._rows)

    def shifted(self, offsets: Sequence[float]) -> Self:
        """Add an offset to the samples of each role."""
        rows = self._rows.copy()
        rows[:, 1 : 1 + len(self.roles)] += offsets
        return type(self)(self.roles, rows)

    def to_bytes(self) -> bytes:
        """Write the rows in NumPy's .npy format."""
        buffer = io.BytesIO()
        np.save(buffer, self._rows, allow_pickle=False)
        return buffer.getvalue()

    @classmethod
    def from_bytes(cls, roles: Sequence[str], content: bytes) -> Self:
        """Read what `to_bytes` wrote."""
        return cls(roles, np.load(io.BytesIO(content), allow_pickle=False))
