"""What a bench file can tell the drivers that take much telling."""

import struct

import pytest

from station.model.errors import InputError
from tests.support.drivers import decoded, driver_for


def outcome(name, frame, **options):
    return [
        (f"{event.value:f}", event.unit, event.channel) if event.value is not None else event.kind
        for event in decoded(driver_for(name, **options), frame)
    ]


@pytest.mark.parametrize(
    ("options", "frame", "expected"),
    [
        ({"pattern": r"[+-][0-9.]+"}, b"-00.1341\r\n", ("-0.1341", None, None)),
        ({"pattern": r"X=(.*)"}, b"X=+  1,50\r\n", ("1.50", None, None)),
        ({"pattern": r"(.*)"}, b"nan\r\n", "malformed"),
        ({"pattern": r"[0-9.]+"}, b"T 12.5\r\n", "malformed"),
        ({"pattern": r"[+-]([0-9.]+)"}, b"-0.5\r\n", "malformed"),
        ({"pattern": r"(.*)", "errors": ["O", r"9+\.9+"]}, b"999.99\r\n", "error"),
        ({"pattern": r"([0-9]+)", "scale": "0.001"}, b"24993\r\n", ("24.993", None, None)),
        ({"pattern": r"(?P<value>[0-9.]+)(?P<unit>.)"}, b"1.5M\r\n", "error"),
        (
            {
                "pattern": r"(?P<channel>.)(?P<sign>.) *(?P<value>[0-9.]+)(?P<unit>.)",
                "units": {"I": "in"},
            },
            b"2-  .25I\r\n",
            ("-0.25", "in", "2"),
        ),
        ({"pattern": r"\x02(.*)", "terminator": r"\x03"}, b"\x021.0\x03", ("1.0", None, None)),
    ],
)
def test_a_line_protocol_from_the_bench_file(options, frame, expected):
    assert outcome("line", frame, **options) == [expected]


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"pattern": "("}, "pattern: '.' is no regular expression"),
        ({"pattern": "(.)(.*)"}, "name the group"),
        ({"terminator": ""}, "terminator"),
        ({"reqest": "?"}, "Did you mean 'request'"),
    ],
)
def test_a_wrong_line_entry_is_refused(options, words):
    with pytest.raises(InputError, match=words):
        driver_for("line", **options)


def test_gain_and_offset_turn_volts_into_a_length_but_never_an_overload():
    options = {"gain": "1E-37", "offset": "25"}
    assert outcome("scpi", b"-9.90000000E+37\n", **options) == ["error"]
    assert outcome("scpi", b"+2.00E-01\n", gain="0.05", offset="25") == [("25.01000", None, None)]


def test_a_scan_with_absolute_time():
    frame = b"+2.61950000E+01 C,2004,11,21,16,46,49.506,1003,0\n"
    assert outcome("scpi-scan", frame, time="absolute") == [("26.1950000", "degC", "1003")]
    assert outcome("scpi-scan", frame) == ["malformed"]


def test_a_block_deals_its_values_out_to_the_channels():
    block = b"#216" + struct.pack("<4f", 0.1, 90, float("nan"), 180)
    assert outcome("ieee-block", block, type="float32", byte_order="little", channels=2) == [
        ("0.1", None, "1"),
        ("90", None, "2"),
        "error",
        ("180", None, "2"),
    ]


def test_modbus_word_order_and_a_neighbours_reply():
    frame = bytes.fromhex("01 04 04 00 00 30 39 2F 96")
    assert outcome("modbus-rtu", frame, word_order="low-first", scale=1) == [
        (str(0x3039_0000), None, None)
    ]
    assert outcome("modbus-rtu", frame, address=2) == ["status"]
