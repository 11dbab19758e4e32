"""From a typed designation or a chosen plan to the measuring screen, and the history."""

import pytest

from station.tui.list_screen import DetailScreen
from tests.support.screen import open_screen


async def test_a_typed_designation_becomes_an_inspection(station):
    async with open_screen(station) as screen:
        await screen.sees("Type what the drawing says")
        screen.type("Ø25 h6\r")
        await screen.answer("Size of a plain feature (size)", "")
        await screen.sees("Size of a plain feature", "Press Enter to start")
        await screen.matches("form")
        screen.type("\r")
        await screen.answer("Part >", "SN-1")
        await screen.answer("Value >", "24,993")
        await screen.sees("PASS stored as record", "Part >")
        (record,) = screen.records
    assert (record.part, record.readings[0].value) == ("SN-1", "24.993")
    assert record.readings[0].origin == "typed"


@pytest.mark.parametrize(
    ("typed", "complaint"),
    [("25q6", "not defined in ISO 286"), ("M6", "may be a thread"), ("[/", "'[/' is not a")],
)
async def test_a_wrong_designation_is_explained(station, typed, complaint):
    async with open_screen(station) as screen:
        await screen.answer("Type what the drawing says", typed)
        await screen.sees(complaint)
        assert screen.records == []


async def test_the_form_names_a_wrong_value_and_keeps_the_rest(station):
    async with open_screen(station) as screen:
        await screen.answer("Type what the drawing says", "25h6")
        await screen.answer("Size of a plain feature (size)", "")
        await screen.sees("Press Enter to start")
        await screen.pilot.press("down", "0", "enter")
        await screen.sees("count: should be greater than or equal to 1", "25h6")


async def test_a_word_finds_a_method_whose_form_keeps_rare_settings_for_last(station):
    async with open_screen(station) as screen:
        await screen.sees("Threads thread-gauges,")
        await screen.answer("Type what the drawing says", "span teeth")
        await screen.sees("Span over teeth", "more settings")
        assert "tip diameter" not in screen.text
        screen.type("\r")
        await screen.sees("'teeth' is missing")
        assert screen.app.focused.name == "teeth"
        screen.press(*["down"] * 6)
        await screen.sees("tip diameter")


async def test_the_theme_is_kept_with_the_store(station):
    async with open_screen(station) as screen:
        await screen.pilot.press("ctrl+t")
    async with open_screen(station) as screen:
        assert not screen.app.current_theme.dark


async def test_a_plan_in_the_folder_is_offered_and_asks_for_its_trace_fields(station):
    station.write(
        "pin.toml",
        'name = "Pin"\ntrace = ["operator", "batch"]\n'
        '[[inspect]]\nname = "pin"\nprocedure = "size"\nsize = "8m6"\n',
    )
    async with open_screen(station) as screen:
        await screen.answer("Plan pin.toml", "")
        await screen.answer("Operator >", "OP-4")
        await screen.answer("Batch >", "B-17")
        for part in ("P1", "P2"):
            await screen.answer("Part >", part)
            await screen.answer(f"Part {part}", "8.010")
            await screen.sees("PASS stored")
        assert [(one.operator, one.batch) for one in screen.records] == [("OP-4", "B-17")] * 2


@pytest.mark.parametrize("part", ["[/", "M10 [6g]", "=1+1", "<b>", "a/#", "Ø вал µm"])
async def test_a_part_id_shows_as_typed(station, part):
    async with open_screen(station, "size", size="25h6") as screen:
        await screen.answer("Part >", part)
        await screen.answer(f"Part {part}", "24.993")
        await screen.sees("PASS stored")
        screen.press("f3")
        await screen.answer("History, newest first", part)
        await screen.sees(f"PASS part {part}", "Readings")


async def test_the_history_opens_a_record(station):
    async with open_screen(station, "size", size="25h6") as screen:
        screen.type("A-1\r24.990\rA-2\r25.001\r")
        await screen.sees("FAIL stored")
        screen.press("f3")
        await screen.matches("history")
        await screen.pilot.press("down", "enter")
        await screen.matches("record")


async def test_the_forms_help_keeps_up_with_quick_keys(station):
    async with open_screen(station) as screen:
        await screen.answer("Type what the drawing says", "M12-6g")
        await screen.answer("(thread-wires)", "")
        await screen.sees("Press Enter to start")
        screen.press(*["down"] * 8)
        await screen.sees("whether the anvils tilt")
        await screen.pilot.pause()
        assert [str(label.content) for label in screen.app.screen.query(".present")] == ["tilt"]


async def test_a_long_line_of_a_detail_goes_on_under_its_column(station):
    async with open_screen(station, screen_size=(30, 8)) as screen:
        lines = ["Title", "  Note  [b]one two three four five six", "  End   here"]
        screen.app.push_screen(DetailScreen(lines, []))
        await screen.sees("End here")
        assert screen.text.splitlines()[1:4] == [
            "   Note  [b]one two three",
            "         four five six",
            "   End   here",
        ]
