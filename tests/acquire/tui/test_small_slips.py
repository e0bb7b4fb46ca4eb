"""A key too many, a value typed again, a page left halfway: nothing wrong is stored or shown."""

import pytest

from acquire.bench.sound.sounds import Sound
from acquire.bench.weighing import sheets
from acquire.settings.editing import EDITABLE
from acquire.tui.known_names import tests_in_words as in_words
from core.journal.samples import search
from core.worksheets import WORKSHEETS
from tests.support import at_screen, begin, go_to, take


async def test_masses_typed_while_a_cylinder_calls_are_neither_joined_nor_shifted(bench):
    run = begin(bench, schedule_min="8 60")
    sheet = sheets.begin(bench, WORKSHEETS["sieve"], "BH2", {})
    go_to(bench, run, 8 * 60)
    async with at_screen(bench) as hands:
        await hands.press("f3")
        await hands.type("\n150\n44\n")
        await hands.sees("150 was not stored. Cylinder 1 is calling")
        take(bench, run, 8, 30)
        await hands.look()
        await hands.type("62\n")
        await hands.sees("44 was not stored. If 62 belongs")
        assert bench.journal.record(sheet.id).get("specimen_g") is None
        await hands.type("150\n\n")  # an Enter that was typed ahead confirms nothing
        assert bench.journal.record(sheet.id).get("specimen_g") is None
        bench.clock.advance(2)
        await hands.type("\n")
    assert bench.journal.record(sheet.id).get("specimen_g").value == "150"


async def test_the_bench_that_was_visited_from_weigh_does_not_stay_over_it(bench):
    run = begin(bench, schedule_min="1 2 60")
    take(bench, run, 1, 40)
    go_to(bench, run, 120)
    async with at_screen(bench) as hands:
        await hands.press("f3")
        await hands.press("f2")
        await hands.type(" 38\n")
        await hands.sees("┃ Type the temperature.")
        await hands.press("f3")
        await hands.sees("Finish this reading first")
        await hands.press("enter")
        await hands.press("f4")
        await hands.press("f3")
        await hands.sees("New water content")
        await hands.press("f2")
        await hands.press("x")
        await hands.sees("Void the 2 min reading (38)")


async def test_a_refused_value_is_typed_again_and_a_refused_list_is_added_to(bench):
    async with at_screen(bench) as hands:
        await hands.press("c")
        await hands.type("H1\ndensity\ncm\n0.5\n0.0005\n\n1.000=10.5\n 1.030=2.3\n")
        values = hands.app.screen.values
    assert (values["meniscus"], values["marks"]) == ("0.0005", "1.000=10.5 1.030=2.3")


async def test_a_paper_sheet_goes_on_where_it_was_left(bench):
    async with at_screen(bench) as hands:
        await hands.press("p")
        await hands.type("\n\nClay\n\n2.75\n\n50\nyesterday 9:00\n\n7\n1\n\n")
        await hands.type("40\n20\n38\n\n")
        await hands.press("escape")
        await hands.press("enter")
        await hands.type("36\n\n")
        assert [row["reading"] for row in hands.app.screen.table[:4]] == ["40", "38", "36", ""]


async def test_a_rack_outlasts_an_enter_too_many_and_tells_of_a_sample_set_up_twice(bench):
    EDITABLE["standards"].change(bench.settings, "teaching")
    async with at_screen(bench) as hands:
        await hands.press("k")
        await hands.type("\n\n\n5\n1\n\n")
        await hands.type("\n")
        await hands.sees("Type the first sample's name")
        await hands.type("BH1\n50\nbh1\n")
        await hands.sees("BH1 is in cylinder 1 too")
        await hands.type("51\n")
    assert [run.setup.dry_mass_g for run in bench.runs.values()] == [50, 51]


async def test_a_mass_typed_over_a_queried_name_is_still_that_rows_mass(bench):
    async with at_screen(bench) as hands:
        await hands.press("k")
        await hands.type("\n\n\n\n\n5\n1\n\n")
        await hands.type("BH1-3\n50\nBH 1-3\n51\n")
        await hands.sees("Saved: 51 g of BH 1-3, as a new name")
        await hands.type("104\n52\n")
    found = [(run.record.sample.name, run.setup.dry_mass_g) for run in bench.runs.values()]
    assert found == [("BH1-3", 50), ("BH 1-3", 51), ("104", 52)]


async def test_a_warning_about_the_settings_is_shown_at_launch(bench):
    bench.settings.warnings = ["The settings file was read as Windows-1252."]
    async with at_screen(bench) as hands:
        await hands.sees("was read as Windows-1252")


async def test_a_changed_plan_has_the_sound_of_a_question(bench):
    async with at_screen(bench) as hands:
        bench.starts.moved = ["The plan has changed."]
        await hands.sees("The plan has changed.")
        assert hands.sounds == [Sound.QUESTION]


async def test_enter_before_the_mixing_says_that_space_begins_it(bench):
    async with at_screen(bench) as hands:
        hands.app.screen.say("Below are the clock times of the readings.")
        begin(bench, started=False)
        await hands.look()
        await hands.press("enter")
        await hands.sees("Space: start mixing")


def test_the_clay_forecast_names_no_time_that_is_past(bench):
    run = begin(bench)
    take(bench, run, 1, 40)
    run = bench.runs[run.id]
    assert run.outlook(bench.now()).startswith("From about")
    go_to(bench, run, 23 * 3600)  # Stokes' law gives 0.002 mm about 8 h for 10 cm
    assert run.outlook(bench.now()) == "The next reading should reach 0.002 mm (clay)."


def test_a_samples_tests_are_listed_by_their_state(bench):
    begin(bench)
    begin(bench)
    bench.end(sheets.begin(bench, WORKSHEETS["moisture"], "BH1", {}).record, "abandoned", "spilt")
    [listed] = search(bench.journal)
    assert in_words(listed) == "unfinished: 2 × hydrometer · abandoned: water content"


async def test_the_rack_page_answers_space_and_adds_a_cylinder(bench):
    begin(bench, started=False)
    async with at_screen(bench) as hands:
        await hands.press("r")
        await hands.press("space")
        await hands.sees("Space does nothing on this page. For a cylinder, press F2 first.")
        await hands.press("n")
        await hands.sees("New hydrometer test")


async def test_a_weighing_warning_is_shown_once_and_outlasts_its_message(bench):
    sheets.begin(bench, WORKSHEETS["moisture"], "BH2", {"tins": "2", "method": "iso17892"})
    async with at_screen(bench) as hands:
        await hands.press("f3")
        await hands.type("\nA1\n20\n30\n")
        assert "Warning" not in await hands.sees("only 10 g in tin A1")
        await hands.type("A2\n")
        await hands.sees("Warning: ISO 17892-1 asks for 100 g")


async def test_a_changed_plan_waits_for_the_bench_and_covers_no_other_message(bench, clock):
    for name in ("A", "B"):
        begin(bench, name, started=False)
    async with at_screen(bench) as hands:
        await hands.type("n\n")
        await hands.sees("Type the sample's name.")
        clock.advance(60)
        hands.app.tick()
        assert "plan has changed" not in await hands.sees("Type the sample's name.")
        await hands.press("escape")
        await hands.sees("the plan has changed")


async def test_a_mass_typed_as_the_water_content_is_questioned(bench):
    async with at_screen(bench) as hands:
        await hands.press("p")
        await hands.type("\n\nClay\n\n2.75\n50\n50\nyesterday 9:00\n\n7\n1\n\n")
        await hands.sees("50 % is high for air-dry soil: the dry mass would be 33.33")


async def test_a_mass_typed_as_the_oven_is_questioned_before_the_sheet_begins(bench):
    async with at_screen(bench) as hands:
        await hands.press("f3")
        await hands.type("\nM1\n\n20.11\n\n\n\n")
        await hands.sees("An oven at 20.11 °C is outside the usual 105 to 115 °C")
        assert not sheets.running(bench)
        await hands.press("enter")
    assert [each.sheet.text("oven_c") for each in sheets.running(bench)] == ["20.11"]


async def test_escape_from_a_scanned_tin_shows_the_oven(bench):
    sheets.begin(bench, WORKSHEETS["moisture"], "M1", {"tins": "1"})
    async with at_screen(bench) as hands:
        await hands.press("f3")
        await hands.type("\nT1\n20\n130\nT1\n")
        await hands.sees("Put tin T1 on, dried and cooled")
        await hands.press("escape")
        await hands.sees("Went in")


async def test_a_rack_asks_about_a_mass_that_was_typed_as_the_water_content(bench):
    async with at_screen(bench) as hands:
        await hands.press("k")
        await hands.type("\n\n\n\nair\n5\n1\n\n")
        await hands.type("BH1\n50\n50\n")
        await hands.sees("A water content of 50 % is high")
        assert not bench.runs
        await hands.type("2\n")
    [run] = bench.runs.values()
    assert round(run.setup.dry_mass_g, 2) == 49.02  # 50 / 1.02


@pytest.mark.parametrize(
    ("key", "keys"),
    [("k", "\n\n\n\nair\n5\n1\n\nBH1\n50\n50\n\n\n"), ("n", "BH1\n\n\n50\n50\n5\n1\n\n\n\n")],
    ids=["rack", "one test"],
)
async def test_a_high_water_content_is_not_confirmed_by_an_enter_typed_ahead(bench, key, keys):
    async with at_screen(bench) as hands:
        await hands.press(key)
        await hands.type(keys)
        await hands.sees("the dry mass would be 33.33")  # 50 / 1.5
        assert not bench.runs
        bench.clock.advance(2)
        await hands.press("enter")
    assert len(bench.runs) == 1


async def test_a_correction_with_no_point_is_not_confirmed_by_an_enter_typed_ahead(bench):
    sheet = sheets.begin(bench, WORKSHEETS["moisture"], "BH2", {"tins": "1"})
    async with at_screen(bench) as hands:
        await hands.press("f3")
        await hands.type("\nA1\n19.87\n60.21\n")
        await hands.press("tab")
        await hands.press("down", "down", "e")
        await hands.type("6012\n1\n\n\n\n")
        await hands.sees("6012 g has no decimal point")
    assert bench.journal.record(sheet.id).get("wet_g", "1").value == "60.21"
