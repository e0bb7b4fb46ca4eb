import re
from contextlib import asynccontextmanager, closing

from pytest import approx

from acquire.bench.bench import Bench
from acquire.bench.instruments.connected import Instruments
from acquire.practice.demo.demo import open_demo
from acquire.settings import Settings
from core.journal.journal import Journal
from drivers.connection import Connection
from drivers.every_protocol import PROTOCOLS
from simulators.column import SILTY_CLAY, Column
from simulators.dialects.mt_sics import MtSics
from simulators.dialects.text_thermometer import TextThermometer
from simulators.pan import Pan
from simulators.probe import Probe
from simulators.server import PtyWire, Server
from tests.support import CLAY_SHEET, assert_clay_sheet, at_screen, go_to, wait_until


@asynccontextmanager
async def launched(folder, clock, connections):
    with (
        closing(Journal(folder / "lab.db", clock)) as journal,
        Instruments(connections, clock) as instruments,
    ):
        async with at_screen(
            Bench(journal, Settings.load(folder / "settings.toml"), instruments)
        ) as hands:
            yield hands


async def read_on_cue(hands, column, minutes):
    bench = hands.app.bench
    [run] = bench.runs.values()
    bells = hands.bells
    go_to(bench, run, minutes * 60 - 25)
    await hands.sees("Lower the hydrometer now")
    go_to(bench, run, minutes * 60)
    await hands.sees("READ NOW")
    assert hands.bells == bells + 2
    wait_until(lambda: bench.instruments.temperature_near(bench.now(), 0))
    await hands.press("space")
    bench.clock.advance(6)
    await hands.type(f"{round(column.stem_reading(minutes * 60) * 2) / 2}\n")
    await hands.sees("Saved, cylinder 1")


async def test_a_day_at_the_bench_with_a_reboot_recovers_the_hidden_grading(tmp_path, clock):
    pan, column = Pan(clock), Column(SILTY_CLAY, dry_mass_g=48.6, temperature_c=23)
    with (
        Server(MtSics(pan), PtyWire()) as balance,
        Server(TextThermometer(Probe(23)), PtyWire()) as probe,
    ):
        connections = [
            Connection("fine", balance.port, PROTOCOLS["mt-sics"]),
            Connection("probe", probe.port, PROTOCOLS["text-thermometer"]),
        ]
        async with launched(tmp_path, clock, connections) as hands:
            await hands.sees("Press Enter to set up")
            await hands.press("enter")
            await hands.sees("0.00 g stable")  # or the wait for a second reply would read as moving
            pan.put(48.6)
            await hands.sees("moving")
            await hands.type("BH1\nAB\n2.65\n\n\n")
            await hands.sees("still moving")
            clock.advance(5)
            await hands.sees(" g stable")
            await hands.type("\n3\n1\n\n")
            await hands.sees("1440           due at Tue 09:01:05")
            await hands.press("space")
            clock.advance(60)
            await hands.sees("Set the cylinder down")
            await hands.press("space")
            for minutes in (1, 2, 4, 8, 15):
                await read_on_cue(hands, column, minutes)
            await hands.press("q")
            await hands.sees("the 30 min reading is due at 09:31:05")

        clock.reboot(down_s=300)
        async with launched(tmp_path, clock, connections) as hands:
            assert hands.app.cues[0].seconds == approx(15 * 60 - 306)
            for minutes in (30, 60, 120, 1440):
                await read_on_cue(hands, column, minutes)
            screen = await hands.sees("Clay (under 0.002 mm)")
            assert re.search(r"0\.001 +0\.01 +0\.1", screen)
            await hands.press("enter")
            await hands.press("enter")
            await hands.sees("No test is running")
            await hands.press("f4")
            await hands.sees("hydrometer")
            await hands.press("enter")
            await hands.sees("hydrometer   finished")
            await hands.press("enter")
            await hands.sees("24:00:00")
            run = hands.app.page.run

    assert [row.given.minutes for row in run.results.rows] == [1, 2, 4, 8, 15, 30, 60, 120, 1440]
    for size_mm, percent in run.results.points:
        assert percent == approx(SILTY_CLAY.percent_finer(size_mm), abs=2.5)
    assert run.record.get("dry_mass_g").source.raw.startswith("S S      48.")
    assert run.record.get("temperature", "1440").source.raw == "Temp: 23.0 C"


async def test_a_published_sheet_typed_in_afterwards(bench):
    async with at_screen(bench) as hands:
        await hands.press("n")
        await hands.type("Clay\nAB\n2,75\n\n50\n7\n1\n")
        await hands.press("down")
        schedule = " ".join(str(minutes) for minutes, *_ in CLAY_SHEET)
        await hands.type(f"{schedule}\n\nlinear\n\n\n\n2026-03-01 09:00\n\n\n\n")
        for minutes, reading, *_ in CLAY_SHEET:
            to_its_cue = "+" if minutes == 2880 else "++"
            await hands.type(f"{reading}\n{'28' * (minutes < 0.5)}\n{to_its_cue}\n")
        await hands.sees("All readings are in")
    [run] = bench.runs.values()
    assert_clay_sheet(run.results.points)
    assert Settings.load(bench.settings.path).hydrometer.usual["textbook"]["zero_correction"] == "7"


def read_drawn_stem(screen):
    lines = screen.splitlines()
    at = next(n for n, line in enumerate(lines) if "read▸" in line)
    if mark := re.search(r"━━ *(\d+)│", lines[at]):
        return float(mark[1])
    return float(re.search(r"━━ *(\d+)│", lines[at + 1])[1]) - 0.5


async def test_the_demo_can_be_played_from_what_it_draws(tmp_path):
    with open_demo(speed=200) as demo:
        async with at_screen(demo.bench, demo) as hands:
            await hands.press("enter")
            await hands.sees("Balance 50.00 g stable")
            await hands.type("\n" * 6)
            await hands.press("space")
            await hands.sees("Set the cylinder down")
            await hands.press("space")
            for _ in range(9):
                screen = await hands.sees("READ NOW")
                assert "DEMO: simulated" in screen
                wait_until(lambda: demo.bench.instruments.temperature_near(demo.bench.now(), 20))
                await hands.press("space")
                await hands.type(f"{read_drawn_stem(screen)}\n")
            await hands.sees("All readings are in")
            [run] = demo.bench.runs.values()
            await hands.press("enter")
            await hands.press("enter")
            assert "report" in await hands.sees("Demo clay is finished. This is its result.")
            await hands.press("down", "enter")
            await hands.sees("New sieve analysis")
    assert run.record.simulated
    assert run.results.clay_pct == approx(SILTY_CLAY.percent_finer(0.002), abs=2.5)
    assert list(tmp_path.iterdir()) == []
