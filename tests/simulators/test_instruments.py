"""The virtual instruments, seen through plain pyserial and no driver."""

import statistics
import struct
import time
from contextlib import contextmanager
from decimal import Decimal
from importlib import import_module

import pytest
import serial
from pydantic import ValidationError

from simulators.gauge import Settings
from tests.support.cases import load_cases
from tests.support.waiting import wait_until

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


ND28X = {"blank_lines": 0}
SCAN_FIELDS = b"CONF:TEMP TC,K,(@1003)\n" + b"".join(
    b"FORM:READ:%s ON\n" % field for field in (b"UNIT", b"TIME", b"CHAN", b"ALAR")
)
CASES = {
    "mitutoyo-01a-mm": ("Mitutoyo01A", b"1\r", {"size": 0.123}),
    "mitutoyo-01a-inch5": ("Mitutoyo01A", b"1\r", {"size": 0.12345 * 25.4, "unit": "in"}),
    "mitutoyo-01a-negative": ("Mitutoyo01A", None, {"size": -1.234, **FINE}),
    "mitutoyo-01a-no-data": ("Mitutoyo01A", b"1\r", {"fault": "error"}),
    "mitutoyo-01a-channel3": ("Mitutoyo01A", b"3\r", {"sizes": "1,2,24.998"}),
    "digimatic-raw-lsm": ("DigimaticRaw", None, {"size": 21.0765, **FINE}),
    "digimatic-raw-negative": ("DigimaticRaw", None, {"size": -12.345}),
    "digimatic-raw-caliper": ("DigimaticRaw", None, {"size": 94.55, "resolution": "0.01"}),
    "digimatic-raw-inch": ("DigimaticRaw", None, {"size": 12.7, "unit": "in"}),
    "digimatic-raw-mm-high": ("DigimaticRaw", None, {"size": 10.021, "upper": 10}),
    "mitutoyo-idh-normal": ("MitutoyoIdh", b"GA00\r\n", {"size": 16.2345, **FINE}),
    "mitutoyo-idh-ack": ("MitutoyoIdh", b"CR00\r\n", {}),
    "opto-rs-sylvac": ("OptoRs", b"?\r", {"size": 1.234}),
    "opto-rs-unit-reply": ("OptoRs", b"UNI?\r", {}),
    "opto-rs-tolerance-mark": ("OptoRs", b"?\r", {"size": 25.013, "upper": 25}),
    "opto-rs-read-as-8n1": ("OptoRs", b"?\r", {"size": 12.345, "fault": "parity"}),
    "mahr-m1240-value": ("MahrM1240", b"M\r", {"size": 12.345}),
    "heidenhain-nd28x-fault": (
        "HeidenhainNd28x",
        b"\x02",
        {"size": 12.345, "fault": "error", **FINE, **ND28X},
    ),
    "heidenhain-nd28x-blank-lines": (
        "HeidenhainNd28x",
        b"\x02",
        {"size": 100.0005, "blank_lines": 2, **FINE},
    ),
    "heidenhain-nd28x-maximum": (
        "HeidenhainNd28x",
        b"\x02",
        {"size": 0.0215, "mode": "max", "upper": 0, **FINE, **ND28X},
    ),
    "heidenhain-nd28x-degrees": (
        "HeidenhainNd28x",
        b"\x02",
        {"size": 359.9995, "unit": "deg", **FINE, **ND28X},
    ),
    "heidenhain-nd28x-dms": (
        "HeidenhainNd28x",
        b"\x02",
        {"size": 216015 / 3600, "unit": "dms", **ND28X},
    ),
    "heidenhain-nd28x-dms-negative": (
        "HeidenhainNd28x",
        b"\x02",
        {"size": -4 / 3600, "unit": "dms", **ND28X},
    ),
    "heidenhain-nd28x-nak": ("HeidenhainNd28x", b"\x1bA9999\r", {}),
    "heidenhain-nd1100-dms": ("HeidenhainNd1100", None, {"size": 162001 / 3600}),
    "keyence-dlrs1a-error": ("KeyenceDlRs1a", b"SR,06,101\r\n", {}),
    "keyence-dlrs1a-gt2-two": ("KeyenceDlRs1a", b"M0\r\n", {"sizes": "1.2345,-0.012", **FINE}),
    "keyence-dlrs1a-gt2-over": ("KeyenceDlRs1a", b"M0\r\n", {"fault": "error"}),
    "keyence-ls7000-error": ("KeyenceLs7000", b"M0,1\r", {"fault": "error"}),
    "magnescale-lt-plain": ("MagnescaleLt", None, {"size": 12.3456, "plain": True, **FINE}),
    "magnescale-lt-overflow": ("MagnescaleLt", None, {"size": 102.3456, "plain": True, **FINE}),
    "mux-mw-inch": (
        "MuxMw",
        b"1",
        {"size": 3.4665 * 25.4, "unit": "in", "inch_resolution": "0.0005"},
    ),
    "mux-mw-error": ("MuxMw", b"3", {"sizes": "1,2"}),
    "cdi-inch": ("Cdi", b"R\r", {"size": 0.12345 * 25.4, "unit": "in"}),
    "scpi-rs232": ("Scpi", b"READ?\n", {"size": 1, "sensitivity": 1.2345678, "crlf": True}),
    "scpi-several": ("Scpi", b"READ?\n", {"sizes": "-4.5,0.2", "sensitivity": 0.001}),
    "scpi-overload": ("Scpi", b"READ?\n", {"fault": "error"}),
    "scpi-scan-relative": ("ScpiScan", SCAN_FIELDS + b"FETC?\n", {"size": 26.195, "upper": 25}),
    "scpi-error-empty-signed": ("Scpi", b"SYST:ERR?\n", {"crlf": True}),
    "scpi-error-header": ("Scpi", b"WHAT?\nSYST:ERR?\n", {}),
    "ieee-block-lf-inside": ("IeeeBlock", b"FETC?\n", {"size": 3.25}),
    "modbus-rtu-positive": ("ModbusRtu", MODBUS_READ, {"size": 12.345}),
    "modbus-rtu-negative": ("ModbusRtu", MODBUS_READ, {"size": -0.007}),
}


@pytest.mark.parametrize("case", CASES)
def test_sends_the_bytes_of_the_case(case):
    name, request, settings = CASES[case]
    with opened(name, **settings) as cable:
        # Twice, so that a byte too many would show.
        cable.expect(request, FRAMES[case])
        cable.expect(request, FRAMES[case])


@each_gauge
def test_takes_the_common_settings(name):
    gauge = kind_of(name)(Settings(size=24.993))
    assert gauge.frame(gauge.sense()) == GAUGES[NAMES[name]][1]


@each_gauge
def test_acts_out_each_fault(name):
    request, reply = GAUGES[NAMES[name]]
    faults = "1:split,2:late,3:silence,4:error,5:garbled,6:parity,7:unsolicited"
    with opened(name, fault=faults, late=0.01) as cable:
        cable.expect(request, reply)
        started = time.monotonic()
        cable.expect(request, reply)
        assert time.monotonic() - started >= 0.01
        cable.expect(request, b"")
        assert cable.gauge.error_frame() != reply
        cable.expect(request, cable.gauge.error_frame())
        for _ in ("garbled", "parity"):
            cable.ask(request)
            damaged = cable.port.read(len(reply))
            assert len(damaged) == len(reply)
            assert damaged != reply
        cable.expect(request, reply + cable.gauge.frame(cable.gauge.sense() + 1))
        cable.expect(request, reply)


@each_gauge
def test_unplugs(name):
    with opened(name, fault="unplug", late=60) as cable:
        with pytest.raises(serial.SerialException):
            cable.expect(GAUGES[NAMES[name]][0], b"anything")
        cable.server.send(b"lost")


@each_gauge
def test_pushes(name):
    with opened(name, push=0.005) as cable:
        reply = GAUGES[NAMES[name]][1]
        assert cable.port.read_until(reply).endswith(reply)


@pytest.mark.parametrize("name", [name for name in NAMES if kind_of(name).request])
def test_recovers_from_junk(name):
    request, reply = GAUGES[NAMES[name]]
    with opened(name) as cable:
        cable.ask(b"\xff\x00junk" + request + request)
        assert cable.port.read_until(reply).endswith(reply)


@pytest.mark.parametrize(
    ("name", "command", "identity"),
    [
        ("Mitutoyo01A", b"V\r", b"1ITN-VIRTUAL\r"),
        ("OptoRs", b"ID?\r", b"SY203.1\r"),
        ("HeidenhainNd28x", b"\x1bA0000\r", b"\x02ND-287\r\n"),
        ("MahrC1202", b"ID?\r", b"MAHR Millimar C1202\r"),
        ("MahrM1240", b"I\r", b"I,MAHR,C1240\r"),
        ("Scpi", b"*IDN?\n", b"VIRTUAL,Scpi,0,1.0\n"),
    ],
)
def test_identity_has_no_faults_and_is_not_counted(name, command, identity):
    with opened(name, fault="garbled") as cable:
        cable.expect(command, identity)
        assert cable.gauge.requests == 0


@pytest.mark.parametrize(
    ("name", "command", "acknowledgement"),
    [
        ("Cdi", b"C\r", b""),
        ("Line", b"ZERO\r", b""),
        ("MahrM1240", b"Z\r", b""),
        ("MitutoyoIdh", b"CR00\r\n", b"CH00\r\n"),
        ("ModbusRtu", MODBUS_ZERO, MODBUS_ZERO),
    ],
)
def test_zeroes(name, command, acknowledgement):
    request = GAUGES[NAMES[name]][0]
    with opened(name, size=5) as cable:
        cable.expect(command, acknowledgement)
        cable.expect(request, build(name).frame(Decimal("0.000")))
        cable.move_to(4.75)
        cable.expect(request, build(name).frame(Decimal("-0.250")))


def test_noise_is_seeded_and_has_the_given_spread():
    first, second = (build("Line", noise=0.01, seed=3) for _ in range(2))
    values = [first.sense() for _ in range(500)]
    assert values == [second.sense() for _ in range(500)]
    assert statistics.stdev(map(float, values)) == pytest.approx(0.01, rel=0.15)


def test_resolution_is_the_step_of_the_display():
    assert str(build("Line", resolution="0.005").sense()) == "24.995"


def test_a_long_number_gives_up_decimals_to_keep_the_frame_length():
    with opened("KeyenceLs7000", size=124.993) as cable:
        cable.expect(b"M2,0\r", b"M2,+124.9930\r")


@pytest.mark.parametrize("settings", [{"sizes": "1,x"}, {"sizes": "nan"}, {"addresses": "0"}])
def test_refuses_bad_lists(settings):
    with pytest.raises(ValidationError):
        build("ModbusRtu", **settings)


@pytest.mark.parametrize(
    ("name", "asked", "reply"),
    [
        ("MahrC1202", b"?\r", b"1 +001.000 mm;2 +002.500 mm;3 ERR6\r"),
        ("MahrC1202", b"M2?\r", b"2 +002.500 mm\r"),
        ("KeyenceLs7000", b"M0,0\r", b"M0,+01.00000,+02.50000\r"),
        ("KeyenceDlRs1a", b"SR,01,000\r", b"SR,01,000,+002.5000\r\n"),
        ("MagnescaleLt", None, b"ANM+001.000 BNM+002.500\r\n"),
        ("MuxMw", b"A", b"1 MW+0001.000 mm\r\n2 MW+0002.500 mm\r\n"),
        ("MitutoyoIdh", b"GA02\r\nGA01\r\n", b"GN01,+00002.500\r\n"),
        (
            "IeeeBlock",
            b"SAMP:COUN 2;:READ?\n",
            b"#232" + struct.pack(">4d", 1, 2.5, 1, 2.5) + b"\n",
        ),
    ],
)
def test_channels_see_their_own_sizes(name, asked, reply):
    with opened(name, sizes="1.0,2.5") as cable:
        cable.expect(asked, reply)


def test_idh_holds_peaks_until_they_are_restarted():
    with opened("MitutoyoIdh", size=7) as cable:
        cable.expect(b"CP00,+00010.000\r\nCX00\r\n", b"CH00\r\n" * 2)
        for size in (7.02, 6.99, 7):
            cable.move_to(size)
            cable.ask(b"GA00\r\n")
            assert cable.port.readline() == b"GX00,+00010.020\r\n"
        cable.expect(b"CM00\r\nGA00\r\n", b"CH00\r\nGM00,+00009.990\r\n")
        cable.expect(b"CW00\r\nGA00\r\n", b"CH00\r\nGW00,+00000.030\r\n")
        cable.expect(b"CL00\r\nGA00\r\n", b"CH00\r\nGW00,+00000.000\r\n")
        cable.expect(b"CN00\r\nGA00\r\n", b"CH00\r\nGN00,+00010.000\r\n")


def test_a_peak_between_requests_is_caught():
    with opened("MitutoyoIdh", **FINE) as cable:
        cable.gauge.channels["07"] = lambda: 1
        cable.expect(b"CW07\r\nCL07\r\n", b"CH07\r\n" * 2)
        turn = [1.0125, 1.005]
        cable.gauge.channels["07"] = lambda: turn.pop() if turn else 1
        wait_until(lambda: not turn)
        cable.expect(b"GA07\r\n", FRAMES["mitutoyo-idh-runout"])


def test_magnescale_has_a_mode_for_each_channel():
    with opened("MagnescaleLt", sizes="1.0005,2.001", blank_plus=True, **FINE) as cable:
        cable.gauge.modes.update(A="min", B="max")
        cable.expect(None, FRAMES["magnescale-lt-blank-sign"])


def test_uwave_cancels_and_warns():
    with opened("MitutoyoUwave", size=20.06, resolution="0.01") as cable:
        cable.server.press_button("05")
        cable.server.send(cable.gauge.cancel_frame("05") + cable.gauge.battery_low_frame())
        cable.expect(b"", FRAMES["mitutoyo-uwave-cancel"] + b"ST10001012345678900\r")


def test_modbus_answers_only_sound_requests_to_its_addresses():
    with opened("ModbusRtu", addresses="2,1", sizes="0,12.345") as cable:
        cable.ask(MODBUS_READ[:-1] + b"\x00" + bytes.fromhex("030400370002c1e7"))
        cable.expect(bytes.fromhex("010400000002 71cb"), FRAMES["modbus-rtu-exception"])
        cable.expect(MODBUS_READ, FRAMES["modbus-rtu-positive"])
        assert cable.gauge.requests == 1


def test_modbus_forgets_half_a_request_after_a_silence():
    with opened("ModbusRtu", size=12.345) as cable:
        cable.ask(MODBUS_READ[:5])
        time.sleep(0.2)
        cable.expect(MODBUS_READ, FRAMES["modbus-rtu-positive"])


def test_the_error_queue_survives_a_reset_but_not_a_clear():
    with opened("Scpi") as cable:
        cable.ask(b"SYSTem:REMote\nWHAT\nSAMP:COUN 0\nWHAT\n*RST\n")
        cable.expect(b"syst:err?\n", FRAMES["scpi-error-header"])
        cable.expect(b"SYSTem:ERRor?\n", b'-222,"Data out of range"\n')
        cable.expect(b"*CLS\nSYST:ERR?\n", b'+0,"No error"\n')


@pytest.mark.parametrize("query", [b"*RST\nREAD?", b"CONF:VOLT:DC\nREAD?", b"MEAS:VOLT:DC?"])
def test_scan_fields_are_turned_off_again(query):
    with opened("ScpiScan", sizes="1,2") as cable:
        cable.ask(b"CONF:VOLT:DC (@1003:1004)\nFORM:READ:UNIT ON\nFORM:READ:CHAN ON\n")
        cable.expect(b"READ?\n", b"1.00000000E+00 VDC,1003,2.00000000E+00 VDC,1004\n")
        cable.expect(query + b"\n", b"+1.00000000E+00,+2.00000000E+00\n")


def test_a_block_can_come_without_its_terminator():
    with opened("IeeeBlock", size=3.25, terminated=False) as cable:
        cable.expect(b"FETC?\n" * 2, FRAMES["ieee-block-lf-inside"][:-1] * 2)
