"""Ways of showing a number that several readouts share."""

from decimal import Decimal

from simulators.gauge import Verdict

VERDICT_MARKS: dict[Verdict | None, str] = {"low": "<", "in": "=", "high": ">", None: ""}


def numbered(first: int, last: int, digits: int = 1) -> tuple[str, ...]:
    """Name channels by their numbers."""
    return tuple(f"{number:0{digits}}" for number in range(first, last + 1))


def sign(value: Decimal, plus: str = "+") -> str:
    """Show the sign of a value."""
    return "-" if value < 0 else plus


def decimals(value: Decimal) -> int:
    """Count the digits after the point."""
    return len(f"{value:f}".partition(".")[2])


def fitted(value: Decimal, width: int, fill: str = "0", plus: str = "+") -> str:
    """Show a sign and `width` characters, giving up decimals if the number is too long."""
    room = max(width - len(str(abs(int(value)))) - 1, 0)
    return f"{sign(value, plus)}{abs(value):{fill}>{width}.{min(decimals(value), room)}f}"


def dotted_angle(degrees: Decimal, mark: str = ".") -> str:
    """Show an angle that is not negative as degrees, minutes and whole seconds."""
    seconds = round(degrees * 3600)
    return f"{seconds // 3600}{mark}{seconds // 60 % 60:02}{mark}{seconds % 60:02}"
