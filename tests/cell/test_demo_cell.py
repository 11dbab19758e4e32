import re


def test_the_line_drifts_into_scrap_without_feedback_and_holds_size_with_it(station):
    done = station("demo", "cell", "--json")
    assert done.code == 0, done.err
    off, on = (
        [one["cell"]["bin"] for one in done.lines if one["plan"]["name"].endswith(shift)]
        for shift in ("off", "on")
    )
    assert (off[:20], off[-3:]) == (["good"] * 20, ["scrap"] * 3)
    assert on == ["good"] * 80
    assert "3 rejects in a row" in done.err
    assert f"stopped the line after {len(off)} pins, with 0 corrections" in done.err
    # What the gates really sorted, by the pins' true sizes.
    bins = re.findall(r"Reject bin: (\d+)\. Good bin: (\d+), truly (\S+) to (\S+) mm", done.err)
    assert [(int(rejects), int(good)) for rejects, good, *_ in bins] == [
        (off.count("scrap"), off.count("good")),
        (0, 80),
    ]
    assert all(19.979 <= float(size) <= 20 for found in bins for size in found[2:])
