"""The Weigh screen, with the real driver reading a simulated balance over loopback."""

import asyncio
from contextlib import closing, contextmanager

import pytest

from acquire.bench.bench import Bench
from acquire.bench.instruments.connected import Instruments
from acquire.bench.weighing import sheets
from acquire.practice.demo.demo import open_demo
from acquire.settings import Settings
from acquire.settings.weighing import WeighingSettings
from acquire.tui import app
from acquire.tui.weigh.sheet_page import SheetPage
from core.clock import RealClock
from core.journal.journal import Journal
from core.journal.records import Value
from core.worksheets import WORKSHEETS, results_of
from drivers import conversation
from drivers.connection import Connection
from drivers.protocols import protocol_named
from simulators.dialects.mt_sics import MtSics
from simulators.pan import Pan
from simulators.server import LoopbackWire, Server
from tests.support import at_screen, begin, go_to


@pytest.fixture(autouse=True)
def quick_balance(monkeypatch):
    """These tests wait in real time, so the balance is asked and looked at more often."""
    monkeypatch.setitem(conversation._POLL_AFTER_S, "mass", 0.02)
    monkeypatch.setattr(app, "_QUICK_TICK_S", 0.03)


@pytest.fixture
def pan():
    return Pan(RealClock(), time_constant_s=0.01, seed=3)


@pytest.fixture
def open_bench(tmp_path, clock, pan):
    """Each use is one run of the program."""

    @contextmanager
    def opened():
        with (
            Server(MtSics(pan), LoopbackWire()) as server,
            closing(Journal(tmp_path / "lab.db", clock)) as journal,
            Instruments([Connection("one", server.port, protocol_named("mt-sics"))], clock) as on,
        ):
            settings = Settings(operator="AB", weighing=WeighingSettings(settle_s=0.03))
            yield Bench(journal, settings, on)

    return opened


async def until(hands, happened):
    for _ in range(3000):
        if happened():
            return
        await asyncio.sleep(0.01)
    raise AssertionError(await hands.look())


async def weigh(hands, pan, load_g):
    """Empty the pan, put a load on, and wait for the beep."""
    pan.put(0)
    watch = hands.app.screen.balance_input.watch
    await until(hands, lambda: not (watch.loaded or watch.blind))
    bells = hands.bells
    pan.put(load_g)
    await until(hands, lambda: hands.bells > bells)


async def test_a_washed_stack_needs_no_key_press(open_bench, pan):
    retained_g = [10, 25, 40, 75, 60, 50, 35, 30, 5]
    with open_bench() as bench:
        async with at_screen(bench) as hands:
            await hands.press("f3")
            await hands.press("down", "enter")
            await hands.sees("New sieve analysis ─")
            await hands.type("BH1\n\n\n\ny\n\n\n")
            await hands.sees("Put the dry specimen on")
            await weigh(hands, pan, 500)
            await weigh(hands, pan, 330)
            pan.put(0.3)
            await hands.sees("Under 0.5 g: Enter takes it")
            for load_g in retained_g:
                await weigh(hands, pan, load_g)
            screen = await hands.sees("Complete. Enter finishes")
        (record,) = bench.journal.running("sieve")
    assert "●" in screen and "loss 0.0" in screen.replace("gain", "loss")
    results = results_of(record)
    assert [percent for _, percent in results.points] == pytest.approx(
        [98, 93, 85, 70, 58, 48, 41, 35], abs=0.02
    )
    weighed = [seen for seen in record.history if seen.unit == "g"]
    assert [seen.source.raw[:3] for seen in weighed] == ["S S"] * 11
    assert (results.warnings, hands.bells) == ([], 11)


async def test_a_moisture_batch_across_a_restart_with_a_reading_due(open_bench, pan, clock):
    with open_bench() as bench:
        async with at_screen(bench) as hands:
            await hands.press("f3")
            for sample, tins in {
                "BH1": {"q1": (15, 75), "7": (16, 77)},
                "BH2": {"B/3": (17, 87)},
            }.items():
                await hands.press("enter")
                await hands.sees("New water content ─")
                await hands.type(f"{sample}\n{len(tins)}\n" + "\n" * (4 if sample == "BH1" else 1))
                await hands.sees("Scan or type the id of a tin")
                for tin_id, masses_g in tins.items():
                    await hands.type(f"{tin_id}\n")
                    for load_g in masses_g:
                        await weigh(hands, pan, load_g)
                await hands.sees("in the oven. Enter begins the next sample")
    clock.reboot(down_s=20 * 3600)
    with open_bench() as bench:
        run = begin(bench, "Clay", schedule_min="8 15")
        async with at_screen(bench) as hands:
            await hands.press("f3")
            assert (await hands.sees("In oven")).count("DUE") == 3
            await hands.type("7\n")
            await weigh(hands, pan, 66)
            await hands.press("enter")
            await hands.sees("Scan or type a tin's id first")
            pan.put(0)
            await hands.type("b/3\n")
            await hands.sees("Hands-free: wait")

            go_to(bench, run, 8 * 60)
            await hands.sees("Cylinder 1: READ NOW")
            await hands.press("f2")
            pan.put(50)  # someone else's dish
            await hands.sees("Balance 50.00 g stable")
            await hands.type(" 31\n20\n")
            await hands.press("escape")
            assert "Put tin B/3 on, dried" in await hands.sees("Enter takes this, or lift it off")

            await weigh(hands, pan, 67)
            await hands.type("Q1\n")
            await weigh(hands, pan, 65)
            await hands.press("escape", "pageup", "down", "down", "enter")
            await hands.sees("Finished: BH1, BH2")
        found = {
            name: [
                tin["water_content_pct"]
                for record in bench.journal.tests_of(bench.journal.find_sample(name))
                for tin in results_of(record).facts["tins"]
            ]
            for name in ("BH1", "BH2")
        }
        assert found == {
            "BH1": pytest.approx([20, 22], abs=0.1),
            "BH2": pytest.approx([40], abs=0.1),
        }
        assert bench.journal.running("moisture") == []
        assert [seen.value for seen in bench.runs[run.id].record.named("reading")] == ["31"]


async def at_sheet(hands, bench, **details):
    stored = sheets.begin(bench, WORKSHEETS["sieve"], "[red]x", details)
    await hands.press("f3")
    await hands.press("enter")
    await hands.sees("Sieve analysis · [red]x ─")
    return stored.id


async def test_with_no_balance_each_action_is_one_key(bench):
    async with at_screen(bench) as hands:
        test_id = await at_sheet(hands, bench, stack="4.75 2 0.85 0.075")
        await hands.type("200\n=-5\n")
        await hands.sees("cannot be negative: -5 g")
        await hands.type("25\n*20,0\n+30\n9\n")
        await hands.press("delete")
        await hands.type("/100\n50\n")
        await hands.sees("Complete")
    assert results_of(bench.journal.record(test_id)).points == [(4.75, 100), (2, 75), (0.075, 25)]


async def test_a_hydrometer_reading_typed_on_the_wrong_screen_is_questioned(bench):
    run = begin(bench, schedule_min="8")
    async with at_screen(bench) as hands:
        test_id = await at_sheet(hands, bench)
        go_to(bench, run, 8 * 60)
        await hands.sees("READ NOW")
        await hands.type(" 31.5\n")
        await hands.sees("Cylinder 1 is calling")
        await hands.press("f2")
        await hands.press("f3")
        await hands.sees("31.5 was not stored here")
        await hands.press("enter")
    assert bench.journal.record(test_id).get("specimen_g") is None


async def test_a_finished_sheet_is_corrected_with_a_reason(bench):
    stored = sheets.begin(bench, WORKSHEETS["sieve"], "BH1", {"stack": "2", "washed": "yes"})
    for mass in ("200", "100", "90", "1"):
        stored = sheets.enter(bench, stored, stored.next_step, Value(mass))
    bench.end(stored.record, "finished")
    async with at_screen(bench) as hands:
        await hands.app.push_screen(SheetPage(stored.id))
        await hands.sees("Mass loss of 9.00 %")
        await hands.press("down", "down", "e")
        await hands.type("99\n1\n\n")
        assert "Mass loss" not in await hands.sees("50.5 % passes")
        await hands.press("d")
        await hands.type("\n\n\nno\n\n\n2\n\n")
        await hands.sees("That leaves no line for 'Washed and dried'")
        await hands.press("escape")
        await hands.press("h")
        await hands.sees("90 CORRECTED to 99 g")


async def test_a_registered_tare_comes_with_its_tin(bench):
    async with at_screen(bench) as hands:
        await hands.press("f3")
        await hands.press("pagedown", "pagedown", "enter")
        await hands.press("n")
        await hands.type("A1\n15,20\n\n")
        await hands.sees("15.20")
        await hands.press("escape")
        await hands.press("pageup", "pageup", "enter")
        await hands.type("BH1\n\n\n\n\n\n")
        await hands.type("a1\n")
        assert "with the wet soil" in await hands.sees("15.20 g from the register")


async def test_the_demo_puts_on_what_the_sheet_asks_for():
    with open_demo(speed=10) as demo:
        demo.bench.settings.weighing = WeighingSettings(settle_s=0.03)
        stored = sheets.begin(demo.bench, WORKSHEETS["sieve"], "Sand", {"stack": "0.5"})
        stored = sheets.enter(demo.bench, stored, stored.next_step, Value("500"))
        async with at_screen(demo.bench, demo) as hands:
            await hands.press("f3")
            await hands.press("enter")
            await until(hands, lambda: results_of(demo.bench.journal.record(stored.id)).points)
        points = results_of(demo.bench.journal.record(stored.id)).points
    assert points == [(0.5, pytest.approx(50, abs=0.01))]  # the median of its sand


async def test_a_form_lights_the_line_in_hand_and_says_when_a_sample_is_new(bench):
    bench.journal.sample("BH1")
    async with at_screen(bench) as hands:
        await hands.press("f3", "enter")
        await hands.type("BH 2\n")
        await hands.sees("a NEW sample")
        labels = hands.app.screen.query(".label")
        assert [str(each.render()) for each in labels if each.styles.text_style.reverse] == [
            "Number of tins"
        ]
        await hands.press("up")
        await hands.type("BH1\n")
        await hands.sees("joins this sample's tests")
