"""The gauges that most demos have, each with its entry in a bench file."""

from simulators.demos.bench import Hookup
from simulators.gauge import Settings
from simulators.instruments.heidenhain_nd28x import HeidenhainNd28x
from simulators.instruments.mitutoyo_01a import Mitutoyo01A
from simulators.instruments.opto_rs import OptoRs


def digimatic(settings: Settings) -> Hookup:
    """A hand gauge on a Mitutoyo interface."""
    return Hookup(Mitutoyo01A(settings), {"driver": "mitutoyo-01a", "unit": "mm"})


def opto_rs(settings: Settings) -> Hookup:
    """An indicator on an Opto-RS cable."""
    return Hookup(OptoRs(settings), {"driver": "opto-rs"})


def nd28x(settings: Settings) -> Hookup:
    """A length gauge or an encoder on a Heidenhain display."""
    return Hookup(HeidenhainNd28x(settings), {"driver": "heidenhain-nd28x"})
