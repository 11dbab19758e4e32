"""A spreadsheet as a plan on the first screen."""

from tests.support.screen import open_screen


async def test_a_sheet_in_the_folder_is_offered_and_run(station):
    station.write("pin.csv", "Balloon;Name;Callout\n1;pin;Ø8 m6\n")
    async with open_screen(station) as screen:
        await screen.answer("Plan pin.csv", "")
        await screen.answer("Part >", "P1")
        await screen.answer("Value >", "8.016")
        await screen.sees("FAIL stored")


async def test_a_typed_sheet_shows_its_wrong_cells(station):
    station.write("old/pin.csv", "Name;Callout\nA;8q6\nB;12-Oct\n" + "C;8q6\n" * 3)
    async with open_screen(station) as screen:
        await screen.answer("Type what the drawing says", '"old/pin.csv"')
        await screen.sees("cell B2", "cell B3")
        await screen.pilot.press("pagedown", "pagedown")
        await screen.sees("cell B6")
