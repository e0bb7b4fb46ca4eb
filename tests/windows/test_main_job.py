"""A hydrometer test at the screens. It goes by the keys and the record, never by the wording."""

import asyncio
import time

from pytest import approx

from acquire.bench.bench import Bench
from acquire.bench.instruments.connected import Instruments
from acquire.settings import Settings
from drivers.connection import Connection
from drivers.every_protocol import PROTOCOLS
from simulators.dialects.text_thermometer import TextThermometer
from simulators.probe import Probe
from simulators.server import LoopbackWire, Server
from tests.support import CLAY_SHEET, at_screen, begin, go_to, wait_until

SHEET = [row for row in CLAY_SHEET if row[0] in (2, 15, 60, 1440)]
DETAILS = {"gs": 2.75, "zero_correction": 7, "meniscus": 1, "temperature_rule": "linear"}


async def read(hands, bench, run, minutes, reading):
    go_to(bench, run, minutes * 60)
    wait_until(lambda: bench.instruments.temperature_near(bench.now(), 0), 120)
    await hands.look()
    await hands.press("space")
    await hands.type(str(reading))
    deadline_s = time.monotonic() + 120
    while str(minutes) not in bench.runs[run.id].readings:  # Enter keeps whatever is offered
        assert time.monotonic() < deadline_s, await hands.look()
        await hands.press("enter")
        await asyncio.sleep(0.2)


async def test_a_published_sheet_is_read_on_cue_with_a_probe(journal, clock, tmp_path):
    with Server(TextThermometer(Probe(28, noise_c=0)), LoopbackWire()) as probe:
        connection = Connection("probe", probe.port, PROTOCOLS["text-thermometer"])
        with Instruments([connection], clock) as instruments:
            bench = Bench(journal, Settings(tmp_path / "settings.toml", operator="AB"), instruments)
            run = begin(bench, schedule_min=" ".join(str(row[0]) for row in SHEET), **DETAILS)
            async with at_screen(bench) as hands:
                for minutes, reading, *_ in SHEET:
                    await read(hands, bench, run, minutes, reading)
                points = bench.runs[run.id].results.points
    assert [percent for _, percent in points] == approx([row[3] for row in SHEET], abs=0.2)
    assert [size for size, _ in points] == approx([row[2] for row in SHEET], abs=3e-4)
