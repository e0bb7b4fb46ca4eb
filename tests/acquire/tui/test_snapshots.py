"""The main screens at both sizes, as text: a change to one shows up in the diff."""

import os
from pathlib import Path

import pytest

from acquire.bench.weighing import sheets
from acquire.settings.editing import EDITABLE
from acquire.settings.laboratory import THEMES
from core.journal.records import Value
from core.worksheets import WORKSHEETS
from tests.samples import sieve
from tests.support import at_screen, begin, go_to, take
from tests.whole_sample import whole_sample


def at_a_cue(bench):
    run = begin(bench, "BH1 3.0 m")
    for minutes, reading in ((1, 44), (2, 40.5), (4, 36)):
        take(bench, run, minutes, reading, 22.4)
    go_to(bench, run, 462)


def a_sieve_begun(bench):
    sheets.begin(bench, WORKSHEETS["sieve"], "BH1", {})


def a_rack(bench):
    """Six cylinders, the first with its sieve test, and a tin in the oven."""
    sieve(bench, sample="BH1 3.0 m")
    stored = sheets.begin(bench, WORKSHEETS["moisture"], "TP2", {"tins": "1"})
    for text in ("T4", "15", "60"):
        stored = sheets.enter(bench, stored, stored.next_step, Value(text))
    at_a_cue(bench)
    for number in range(2, 7):
        begin(bench, f"BH{number} 3.0 m", started=False)


def nothing(bench):
    pass


@pytest.mark.parametrize("size", [(80, 24), (160, 50)], ids=["80x24", "160x50"])
@pytest.mark.parametrize(
    ("name", "arrange", "keys", "drawn"),
    [
        ("welcome", nothing, [], "Press Enter"),
        ("new-test", nothing, ["n", "up", "up", "enter"], "AASHTO T 88"),
        ("bench", a_rack, [], "  ┃"),
        ("weigh", a_sieve_begun, ["f3"], "BH1"),
        ("sample", whole_sample, ["f4", "enter"], "●"),
        ("training", nothing, ["f6"], "clay"),
        ("settings", nothing, ["f9"], "Standards"),
    ],
)
async def test_screen(bench, name, arrange, keys, drawn, size):
    arrange(bench)
    snapshot = Path(__file__).with_name("snapshots") / f"{name}-{size[0]}x{size[1]}.txt"
    async with at_screen(bench, size=size) as hands:
        for key in keys:
            await hands.press(key)
        await hands.sees(drawn)
        if os.environ.get("SNAPSHOTS") == "write":
            await hands.pilot.pause(1)
            snapshot.write_text(await hands.look() + "\n", "utf-8")
        await hands.sees(snapshot.read_text("utf-8").removesuffix("\n"))
        assert unreadable(hands) == []


def unreadable(hands):
    """The words that are drawn in their own background's colour, which no snapshot shows."""
    drawn = [each for strip in hands.app.screen._compositor.render_strips() for each in strip]
    words = (each for each in drawn if any(map(str.isalnum, each.text)))
    return [each.text for each in words if each.style.color == each.style.bgcolor]


@pytest.mark.parametrize("theme", THEMES)
async def test_tabs_are_legible_from_the_launch_and_after_a_change_of_theme(bench, theme):
    EDITABLE["theme"].change(bench.settings, theme)
    a_rack(bench)
    async with at_screen(bench) as hands:
        assert unreadable(hands) == []
        for other in (theme, *(each for each in THEMES if each != theme)):
            EDITABLE["theme"].change(bench.settings, other)
            hands.app.follow_theme()
            for key in "f3", "f4", "f2":
                await hands.press(key)
                assert unreadable(hands) == []
