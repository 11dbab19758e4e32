"""How the virtual instruments behave: settings, faults, channels and modes."""

import statistics
import struct
import time
from decimal import Decimal

import pytest
import serial
from pydantic import ValidationError

from simulators.gauge import Settings
from tests.simulators.cable import (
    FINE,
    FRAMES,
    GAUGES,
    MODBUS_READ,
    MODBUS_ZERO,
    NAMES,
    build,
    each_gauge,
    kind_of,
    opened,
)
from tests.support.waiting import wait_until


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
