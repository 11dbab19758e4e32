from pypdf import PdfReader


def test_the_lab_demo_plays_the_whole_story(station):
    done = station("demo", "lab", "--json", "--data", "lab")
    assert done.code == 0, done.err
    assert [(one["part"], one["verdict"]) for one in done.lines] == [
        ("MIC-1", "pass"),
        *((f"SN-{number}", "pass") for number in (1, 2, 3, 4)),
        ("MIC-1", "fail"),
        ("SN-5", "undecided"),
    ]
    # The screw reads 7 µm low, so the shafts of 25.003 and 24.989 mm show within that of a limit.
    suspects = [line.split()[3] for line in done.err.splitlines() if "SUSPECT" in line]
    assert suspects == ["SN-3", "SN-4"]
    assert "the gauge MIC-1 failed its check" in done.err
    good, worn = (
        PdfReader(path).pages[0].extract_text()
        for path in sorted((station.folder / "lab").glob("*.pdf"))
    )
    assert "FAIL" not in good
    assert all(one in worn for one in ("MIC-1 does not meet", "66012345", "EX-20417", "20.2 °C"))
    station("demo", "lab", "--data", "lab").assert_refused("empty folder")
