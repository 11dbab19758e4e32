"""The virtual instruments send the very bytes of the protocol cases."""

import pytest

from tests.simulators.cable import (
    FINE,
    FRAMES,
    MODBUS_READ,
    opened,
)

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
