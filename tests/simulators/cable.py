"""Each virtual instrument, opened through plain pyserial and no driver."""

import struct
from contextlib import contextmanager
from importlib import import_module

import pytest
import serial

from tests.support.cases import load_cases

FRAMES = {case["id"]: bytes.fromhex(case["frame_hex"]) for case in load_cases("protocols")}
MODBUS_READ = bytes.fromhex("010400370002c005")
MODBUS_ZERO = bytes.fromhex("010600360001a804")
FINE = {"resolution": "0.0001"}

# The request of each gauge, None for its button, and its reply with default settings.
GAUGES = {
    "cdi:Cdi": (b"R\r", b"+  24.993, MM\r\n"),
    "digimatic_raw:DigimaticRaw": (None, bytes.fromhex("0f0f0f0f000002040909030300")),
    "heidenhain_nd1100:HeidenhainNd1100": (None, b"<1   24.59.35     \r"),
    "heidenhain_nd28x:HeidenhainNd28x": (b"\x02", b"+    24.993    \r\n\n"),
    "keyence_dlrs1a:KeyenceDlRs1a": (b"M0\r\n", b"M0,+024.9930\r\n"),
    "keyence_ls7000:KeyenceLs7000": (b"M0,1\r", b"M0,+24.99300,GO,+24.99300,GO\r"),
    "line:Line": (b"SEND\r", b"VAL +24.993 mm\r\n"),
    "magnescale_lt:MagnescaleLt": (None, b"ANM+024.993\r\n"),
    "mahr_c1202:MahrC1202": (b"?\r", b"1 +024.993 mm;2 +024.993 mm;3 +024.993 mm\r"),
    "mahr_m1240:MahrM1240": (b"M\r", b"M1, 024.993\r"),
    "mitutoyo_01a:Mitutoyo01A": (b"1\r", b"01A+0024.993\r"),
    "mitutoyo_idh:MitutoyoIdh": (b"GA00\r\n", b"GN00,+00024.993\r\n"),
    "mitutoyo_uwave:MitutoyoUwave": (None, b"DT10001+0000024.993M\r"),
    "modbus_rtu:ModbusRtu": (MODBUS_READ, bytes.fromhex("010404000061a113ac")),
    "mux_mw:MuxMw": (b"1", b"1 MW+0024.993 mm\r\n"),
    "opto_rs:OptoRs": (b"?\r", b"+024.993\r"),
    "scpi:IeeeBlock": (b"FETC?\n", b"#18" + struct.pack(">d", 24.993) + b"\n"),
    "scpi:Scpi": (b"READ?\n", b"+2.49930000E+01\n"),
    "scpi:ScpiScan": (b"FETC?\n", b"+2.49930000E+01\n"),
}
NAMES = {path.partition(":")[2]: path for path in GAUGES}
each_gauge = pytest.mark.parametrize("name", NAMES)


def kind_of(name):
    return getattr(import_module(f"simulators.instruments.{NAMES[name].partition(':')[0]}"), name)


def build(name, **settings):
    kind = kind_of(name)
    return kind(kind.settings_type(**settings))


class Cable:
    def __init__(self, server, port):
        self.server, self.gauge, self.port = server, server.gauge, port

    def ask(self, request):
        if request is None:
            self.server.press_button()
        else:
            self.port.write(request)

    def expect(self, request, reply):
        self.ask(request)
        assert self.port.read(len(reply)) == reply

    def move_to(self, size):
        self.gauge.touching = lambda: size


@contextmanager
def opened(name, **settings):
    with (
        build(name, **settings).serve() as server,
        serial.serial_for_url(server.port, timeout=2) as port,
    ):
        yield Cable(server, port)
