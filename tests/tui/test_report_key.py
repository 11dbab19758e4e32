import asyncio
import subprocess
import threading

from tests.support.reports import pages_of
from tests.support.screen import open_screen


def test_f9_reports_the_verdict_on_show_while_the_next_part_is_measured(station, monkeypatch):
    let_go, run = threading.Event(), subprocess.run

    def held(*arguments, **options):
        assert let_go.wait(30)
        return run(*arguments, **options)

    monkeypatch.setattr(subprocess, "run", held)

    async def work():
        async with open_screen(station, "size", size="25h6") as screen:
            await screen.answer("Part >", "A-1")
            await screen.answer("Value >", "25.01")
            await screen.sees("FAIL stored", "F9 Report")
            screen.press("f9", "f9")
            screen.type("A-2\r")
            await screen.answer("Value >", "24.99")
            await screen.sees("PASS stored")
            let_go.set()
            await finished(screen)
            return told(screen)

    said = asyncio.run(work())
    (path,) = (station.folder / "reports").iterdir()
    assert f"Report saved as {path}" in said
    assert "part A-1 FAIL" in pages_of(path.read_bytes())[0]


def test_the_history_says_why_a_report_could_not_be_saved(station):
    station.write("reports", "a file is in the way")

    async def work():
        async with open_screen(station, "size", size="25h6") as screen:
            await screen.answer("Part >", "A-1")
            await screen.answer("Value >", "24.99")
            await screen.sees("PASS stored")
            screen.press("f3")
            await screen.sees("History", "A-1", "F9 Report")
            await screen.pilot.press("enter")
            await screen.sees("Readings", "F9 Report")
            screen.press("f9")
            await screen.pilot.pause()
            await finished(screen)
            return told(screen)

    assert any("No report was made" in one and "reports" in one for one in asyncio.run(work()))


async def finished(screen):
    for worker in [one for one in screen.app.workers if one.group == "reports"]:
        await worker.wait()
    await screen.pilot.pause()


def told(screen):
    return [one.message for one in screen.app._notifications]  # noqa: SLF001
