"""Ways of showing a number that several readouts share."""

from decimal import Decimal


def dotted_angle(degrees: Decimal, mark: str = ".") -> str:
    """Show an angle that is not negative as degrees, minutes and whole seconds."""
    seconds = round(degrees * 3600)
    return f"{seconds // 3600}{mark}{seconds // 60 % 60:02}{mark}{seconds % 60:02}"
