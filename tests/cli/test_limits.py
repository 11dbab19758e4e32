def test_one_line_for_each_designation_even_a_refused_one(station):
    done = station("limits", "M12-6g", "24t6", "max 0.02", "40H7/g6", "--json")
    done.assert_refused("t6 exists only over 24")
    thread, refused, one_sided, fit = done.lines
    assert (thread["designation"], thread["standard"]) == ("M12-6g", "ISO 965-1")
    assert thread["limits"]["pitch_diameter"] == {
        "nominal": 10.863,
        "lower": 10.679,
        "upper": 10.829,
        "unit": "mm",
    }
    assert refused.keys() == {"designation", "error"}
    assert (one_sided["limits"]["size"]["lower"], one_sided["limits"]["size"]["upper"]) == (
        None,
        0.02,
    )
    assert (fit["fit"], fit["limits"]["clearance"]["lower"]) == ("clearance", 0.009)


def test_text_names_the_table_row(station):
    done = station("limits", "Ø25h6", "M12-6g", "45° ±30'", "--set", "length=20")
    assert done.code == 0
    for words in ("24.987", "over 18 up to 30 mm", "engagement group: L", "44.5"):
        assert words in done.out


def test_no_heavy_library_is_loaded(station):
    done = station("limits", "25h6", "M12-6g", env={"PYTHONPROFILEIMPORTTIME": "1"})
    loaded = {line.rpartition("|")[2].strip() for line in done.err.splitlines()}
    assert "station.standards" in loaded
    assert not loaded & {"pandas", "scipy", "textual", "numpy"}
