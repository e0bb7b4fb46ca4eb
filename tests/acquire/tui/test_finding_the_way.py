"""What a newcomer does from the screens alone."""

import asyncio

import pytest

from acquire.bench.weighing import sheets
from acquire.projects import samples
from acquire.settings import Settings
from acquire.settings.editing import EDITABLE
from acquire.settings.standards import NOT_CHOSEN, STANDARDS
from acquire.tui.app import SoilbenchApp
from acquire.tui.hydrometer.rack_panel import next_hour
from acquire.tui.samples.summary import summary_lines
from tests.support import at_screen, begin, go_to, take
from tests.whole_sample import whole_sample


async def test_a_bs_laboratory_calibrates_on_the_way_and_reads_in_divisions(bench, clock):
    async with at_screen(bench) as hands:
        await hands.press(*["down"] * 6, "enter")
        await hands.sees("BS and ISO: BS 1377")
        await hands.type("bs\nn")
        await hands.sees("needs the measurements of your own hydrometer")
        await hands.type("\nH7\n\n\n0.0005\n\n1.000=105 1.030=23\n140\n67\n324\n\n\n")
        screen = await hands.sees("Particle density, Mg/m³")
        assert "Constant B" not in screen and "Zero correction" not in screen
        await hands.type("BH1\n\n2.7\n\n50\n")
        await hands.sees("One reading in dispersant serves the whole test")
        await hands.type("\n\n")
        await hands.sees("space Start mixing")
        await hands.press("space")
        clock.advance(60)
        await hands.sees("space Start the clock")
        await hands.press("space")
        clock.advance(30)
        await hands.type(" 18.5\n20\n0.5\n")
        await hands.sees("Saved, cylinder 1: 1.0185")
    [run] = bench.runs.values()
    assert (run.method.name, run.readings["0.5"].blank_reading) == ("bs1377", 1.0005)


async def test_the_palette_finds_a_sample_a_test_and_an_action(bench):
    begin(bench, "First")
    begin(bench, "Second")
    samples.add(bench, "Far", {"project": "Dam", "top_depth_m": "3"})
    EDITABLE["standards"].change(bench.settings, "bs-iso")
    async with at_screen(bench) as hands:
        await hands.press("ctrl+p", *"dam")
        assert "project    Dam" in await hands.sees("Far · Dam · 3 m")
        await hands.press("down", "enter")
        await hands.sees("BSCS class")
        await hands.press("ctrl+p", *"second", "enter")
        await hands.sees("─ Cylinder 2 · Second")
        await hands.press("ctrl+p", *"cone", "enter")
        await hands.type("Far\n\n\n\n\n\n")
    assert [each.sheet.text("method") for each in sheets.running(bench)] == ["cone"]


@pytest.mark.parametrize(
    ("name", "text"),
    [
        *[("standards", "is"), ("name", 'Ash & "Co"'), ("address", "Leeds"), ("operator", "Asha")],
        *[("operators", "Asha, Tom"), ("hours", "Mon-Sat 07:00-16:00"), ("paper", "letter")],
        *[("weighing", "with Enter"), ("theme", "light")],
    ],
)
def test_each_setting_is_the_same_after_a_restart(bench, name, text):
    EDITABLE[name].change(bench.settings, text)
    assert EDITABLE[name].text(bench.settings) == text
    assert Settings.load(bench.settings.path) == Settings(
        **vars(bench.settings) | {"operator": text * (name == "operator")}
    )


async def test_a_page_says_what_it_cannot_do_or_show(bench):
    name = "A name so long that it cannot fit on the line that the list of the rack has for it"
    begin(bench, name)
    async with at_screen(bench, size=(79, 24)) as hands:
        await hands.sees("Enlarge this window: 79x24 is under 80x24")
        await hands.press("Z")
        await hands.sees("The key Z does nothing on this page. Is Caps Lock on?")
        await hands.press("r")
        assert "rack has for" not in await hands.sees("A name so")
        await hands.press("?")
        await hands.sees("rack has for")


async def test_a_page_that_never_finishes_cannot_keep_the_process_alive(bench):
    app = SoilbenchApp(bench)
    app.CLOSE_WITHIN_S = 0.2

    async def stick_and_quit(pilot):
        stuck = asyncio.Event()

        async def wait_for_ever():
            stuck.set()
            await asyncio.Event().wait()

        app.screen.call_later(wait_for_ever)
        await stuck.wait()
        app.exit()

    running = asyncio.ensure_future(app.run_async(headless=True, auto_pilot=stick_and_quit))
    assert (await asyncio.wait([running], timeout=20))[0]


async def test_the_temperature_plot_has_no_keys_to_pan_it(bench):
    take(bench, begin(bench), 1, 40)
    async with at_screen(bench) as hands:
        await hands.press("t")
        await hands.press("left", "tab", "left", "up", "+", "r")
        await hands.sees("Temperature in °C")
        assert not hands.app.fault


def test_the_next_hour_has_each_reading_in_its_minute(bench):
    go_to(bench, take(bench, begin(bench), 2, 40), 190)  # begun at 09:00, so it is 09:03:10
    _, _, labels, line = next_hour(bench.cues(), bench.now()).plain.split("\n")
    ten = labels.index("09:10")
    assert [10 + at - ten for at, mark in enumerate(line) if mark == "●"] == [4, 8, 15, 30, 60]


def test_a_samples_results_lead_with_the_laboratorys_class_and_words(bench):
    whole_sample(bench)
    results = samples.results_for(bench, bench.journal.find_sample("BH1"))
    usual, british = (summary_lines(results, each) for each in (NOT_CHOSEN, STANDARDS["bs-iso"]))
    assert (usual[0][0], british[0][0]) == ("USCS class", "BSCS class")
    # 26.58 g displaces 10 g of water at 20 °C
    assert (dict(usual)["Gs"], dict(british)["Particle density"]) == ("2.658", "2.65 Mg/m³")
    empty = samples.results_for(bench, bench.journal.sample("New"))
    assert summary_lines(empty, NOT_CHOSEN) == [
        ("USCS class", "Not known yet. It needs a sieve analysis.")
    ]
