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
        """Each row holds the time in seconds, then one value for each role."""
        self.roles = tuple(roles)
        self._rows = np.array(rows, dtype="<f8").reshape(-1, 1 + len(self.roles))
        self._rows.flags.writeable = False
        if not self._rows.size or not np.isfinite(self._rows).all():
            raise InputError("a scan needs at least one sample, and a number in every place")

    @property
    def seconds(self) -> NDArray[np.float64]:
        """The time of each sample since the start of the scan."""
        return self._rows[:, 0]

    def __getitem__(self, role: str) -> NDArray[np.float64]:
        if role not in self.roles:
            raise unknown("role of this scan", role, self.roles)
        return self._rows[:, 1 + self.roles.index(role)]

    def __len__(self) -> int:
        return len(self._rows)

    def shifted(self, offsets: Sequence[float]) -> Self:
        """Add an offset to the samples of each role."""
        return type(self)(self.roles, self._rows + np.array([0.0, *offsets]))

    def to_bytes(self) -> bytes:
        """Write the rows in NumPy's .npy format."""
        buffer = io.BytesIO()
        np.save(buffer, self._rows, allow_pickle=False)
        return buffer.getvalue()

    @classmethod
    def from_bytes(cls, roles: Sequence[str], content: bytes) -> Self:
        """Read what `to_bytes` wrote."""
        return cls(roles, np.load(io.BytesIO(content), allow_pickle=False))
