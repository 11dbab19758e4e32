"""Values typed by the operator, or by a cable that acts as a keyboard."""

import re

from station import Angle, Driver, Event, InputError, Length


class Typed(Driver):
    """Any instrument without a port: the operator or a keyboard-mode cable types its value."""

    typed = True
    ending = re.compile(rb"[\r\n]")

    def decode(self, frame: bytes) -> list[Event]:
        text = frame.decode("utf-8", errors="replace").strip()
        for kind in (Length, Angle):
            try:
                value = kind.parse(text)
            except InputError:
                continue
            is_bare = kind is Length and text[-1] in "0123456789.,"
            return [Event.reading(value.value, None if is_bare else value.unit)]
        return []
