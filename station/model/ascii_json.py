"""JSON that reads alike under every locale."""

import json
import re

_NOT_ASCII = re.compile(r"[^\x00-\x7f]+")


def ascii_json(text: str) -> str:
    """Write each character beyond ASCII as its escape."""
    return text if text.isascii() else _NOT_ASCII.sub(lambda run: json.dumps(run[0])[1:-1], text)
