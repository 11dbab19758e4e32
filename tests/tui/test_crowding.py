"""What matters stays in sight on a small screen, however long the rest is."""

from tests.support.screen import open_screen

WORDY = """
from station import Length, Limits, Parameters, Run, procedure

class Job(Parameters):
    pass

@procedure("wordy", "Wordy")
async def inspect(run: Run, job: Job) -> None:
    limits = Limits(Length("1"), Length("2"))
    size = await run.measure("size", "micrometer", "Wipe it. " * 30 + "Then read.", expect=limits)
    run.check("size", size, limits)
    run.report("size", "by the burr")
    run.note("Form was not checked.")
    if size not in limits:
        run.note("Look at the tool.")
"""


async def test_a_verdict_shows_its_reason_and_own_notes_and_the_history_its_word(station):
    async with open_screen(station, station.write("wordy.py", WORDY)) as screen:
        await screen.answer("Form was not checked.", "LONG-" * 20)
        await screen.answer("Then read.", "2.1")
        await screen.sees("Failed: size.", "Look at the tool.", "notes: 1", "FAIL by the burr")
        assert "Form was not checked." not in screen.text
        await screen.sees("F3 History F4 Gauges F9 Report Esc Back")
        screen.press("f3")
        await screen.answer("… wordy FAIL", "")
        await screen.sees("size: by the burr", "note: Form was not checked.")
