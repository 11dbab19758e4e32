"""A mistake gets one message with its place and its mend, exit code 2, and no record."""

import pytest

SIZE = ("run", "size", "--set", "size=25h6", "--headless")


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (("run", "sise"), ["unknown procedure 'sise'", "Did you mean 'size'?"]),
        (("run", "size", "--set", "size=25q6"), ["size: 25q6 is not defined in ISO 286"]),
        ((*SIZE, "--set", "cuont=2"), ["unknown setting 'cuont'", "'count'"]),
        ((*SIZE, "--set", "count"), ["write it as NAME=VALUE"]),
        (("run", "size"), ["'size' is missing"]),
        (("run", "absent.toml"), ["absent.toml: no such file"]),
        (SIZE, ["this run has no operator", "--readings"]),
        ((), ["needs a terminal"]),
        (("--data", "elsewhere", "records", "list"), ["put --data after the command"]),
        (("demo", "shfat"), ["Did you mean 'shaft'?"]),
    ],
)
def test_a_wrong_command_line(station, arguments, words):
    station(*arguments).assert_refused(*words)


@pytest.mark.parametrize(
    ("entry", "words"),
    [
        ("[instruments.micrometer]\ndriver = 'mitutoyo'", ["instruments.micrometer", "Did you"]),
        ("[instruments.micrometre]\ndriver = 'typed'", ["unknown role 'micrometer'"]),
        ("[instruments.micrometer]\ndriver = 'opto-rs'", ["'port' is missing"]),
        ("[instruments.micrometer]\ndriver = 'opto-rs'\nport = 'gone'", ["does not exist"]),
        ("[instruments.micrometer]\ndriver = 'opto-rs'\ntimout = 1", ["mean 'timeout'"]),
        ("[instruments.micrometer]\ndriver = opto-rs", ["not valid TOML", "line 3"]),
    ],
)
def test_a_wrong_bench_file(station, entry, words):
    station(*SIZE, "--bench", station.bench(more=entry)).assert_refused("bench.toml", *words)
    assert not station.data.exists() or station.records() == []


@pytest.mark.parametrize(
    ("reply", "cause"),
    [(b"", "no answer"), (b"911\r", "no data from the gauge"), (b"01A+0024.9", "no whole value")],
)
def test_a_faulty_gauge_gives_incomplete_and_never_a_number(station, play, reply, cause):
    bench = station.bench(play(reply).port, more="timeout = 0.2")
    done = station(*SIZE, "--bench", bench, "--json")
    assert (done.code, done.json["verdict"], done.json["readings"]) == (3, "incomplete", [])
    assert done.json["results"][0]["value"] is None
    assert cause in done.err
