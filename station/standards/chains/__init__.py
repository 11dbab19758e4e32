"""Dimension chains as users write them, with callouts for links."""

from station.standards.chains.file import ChainFile, find_chain, read_chain
from station.standards.chains.form import ChainForm, LinkForm
from station.standards.chains.sizes import as_quantity, figure_of, zone_of

__all__ = [
    "ChainFile",
    "ChainForm",
    "LinkForm",
    "as_quantity",
    "figure_of",
    "find_chain",
    "read_chain",
    "zone_of",
]
