"""Work that was begun, a slip that was typed, and a change of theme all stay in view."""

import pytest

from acquire.bench.hydrometer import cylinders, defaults, readings
from acquire.bench.weighing import sheets
from acquire.settings.editing import EDITABLE
from core.hydrometer.run import MIXING
from core.journal.records import Value
from core.worksheets import WORKSHEETS
from tests.support import at_screen, begin, go_to, take

PAPER_HEAD = "\n\nClay\n\n2.75\n\n50\n{zero}\n\n7\n1\n\n"


def a_tin(bench, *texts):
    stored = sheets.begin(bench, WORKSHEETS["moisture"], "TP3", {"tins": "2"})
    for text in texts:
        stored = sheets.enter(bench, stored, stored.next_step, Value(text))
    return stored.id


def value_of(bench, test_id, name):
    seen = bench.journal.record(test_id).get(name, "1")
    return seen and seen.value


@pytest.mark.parametrize("elsewhere", [[], ["f3"]], ids=["on the sheet", "on another tab"])
async def test_a_paper_sheet_that_was_left_for_a_reading_is_found_again(bench, elsewhere):
    run = begin(bench, schedule_min="8 60")
    async with at_screen(bench) as hands:
        await hands.press("p")
        await hands.type(PAPER_HEAD.format(zero="yesterday 9:00"))
        await hands.type("40\n20\n")
        go_to(bench, run, 8 * 60)
        for key in (*elsewhere, "f2"):
            await hands.press(key)
        await hands.type(" 30\n21\n")
        await hands.sees("Saved, cylinder 1")
        await hands.sees(
            "the page that you were on" if elsewhere else "not saved yet: Paper sheet · Clay"
        )
        assert hands.app.shown_mode == "bench"
        await hands.press("p")
        await hands.sees("You had begun this already")
        assert hands.app.screen.table[0]["reading"] == "40"


async def test_a_paper_sheet_tells_of_a_small_rise_and_of_a_reading_to_come(bench):
    bench.clock.advance(3600)
    zero = f"{bench.now().utc.astimezone():%Y-%m-%d} 8:00"
    async with at_screen(bench) as hands:
        await hands.press("p")
        await hands.type(PAPER_HEAD.format(zero=zero))
        await hands.type("40\n20\n40.8\n\n")
        await hands.sees("The reading rose from 40 to 40.8")
        await hands.press(*["down"] * 15)
        await hands.sees("reading is still to come")
        await hands.press("f")
        await hands.sees("It is kept under Samples")
        assert not bench.runs
        await hands.press("escape")
        await hands.press("p")
        await hands.type(PAPER_HEAD.format(zero=zero))
        await hands.sees("A test of Clay with this time zero is saved already")


@pytest.mark.parametrize(
    ("typed", "question"),
    [("6012", "If you meant 60.12, type that"), ("601.2", "far above the other masses")],
)
async def test_a_wet_mass_with_its_point_astray_is_not_stored_unseen(bench, typed, question):
    test_id = a_tin(bench, "A2", "19.87")
    async with at_screen(bench) as hands:
        await hands.press("f3")
        await hands.type(f"\n{typed}\n\n")  # with an Enter too many
        await hands.sees(question)
        assert value_of(bench, test_id, "wet_g") is None
        await hands.type("60.12\n")
    assert value_of(bench, test_id, "wet_g") == "60.12"


async def test_a_peat_is_stored_once_its_question_has_been_read(bench):
    test_id = a_tin(bench, "A1", "20.00", "60.00", "A2", "20.00", "60.00")
    async with at_screen(bench) as hands:
        await hands.press("f3")
        await hands.type("A1\n25.00\n")
        await hands.sees("a water content of 700 %")  # 35 g of water on 5 g of solids
        await hands.type("A2\n")
        await hands.sees("25.00 was not stored")
        await hands.type("A1\n25.00\n")
        bench.clock.advance(3)
        await hands.type("\nA2\n25.10\n")  # its twin bears it out
    record = bench.journal.record(test_id)
    assert [record.get("dry_g", slot).value for slot in "12"] == ["25.00", "25.10"]


async def test_what_was_said_of_a_mass_goes_when_the_mass_is_corrected(bench):
    a_tin(bench, "A1", "20.00")
    async with at_screen(bench) as hands:
        await hands.press("f3")
        await hands.type("\n69.00\n")
        await hands.sees("with wet soil: 69.00 g")
        await hands.press("tab")
        await hands.press("down", "down", "e")
        await hands.type("60.00\n1\n\n")
        await hands.press("escape")
        assert "69.00" not in await hands.sees("esc List")


async def test_the_next_sample_of_a_batch_needs_only_its_name_and_tins(bench):
    async with at_screen(bench) as hands:
        await hands.press("f3")
        await hands.press("enter")
        await hands.sees("20 g of soil in each tin")  # ASTM D2216, up to 2 mm
        await hands.type("S1\n1\n\n\n\n\n")
        await hands.type("A1\n20.00\n60.00\n\n")
        await hands.type("S2\n\n\n")
    assert [each.sheet.text("tins") for each in sheets.running(bench)] == ["1", "1"]


async def test_a_hydrometer_is_calibrated_in_mm_and_up_goes_to_the_doubted_value(bench):
    async with at_screen(bench) as hands:
        await hands.press("c")
        await hands.type("H7\ndensity\n\n0.005\n\n1.030=2 1.000=13.4\n")
        await hands.sees("If you measured in cm")
        await hands.press("ctrl+u")
        await hands.type("1.030=20 1.000=134\n152\n66.4\n310\n\n\n")
        await hands.sees("↑ goes back")
        await hands.press("up")
        await hands.type("0.0005\n\n")
        # BS 1377-2: H + (h - V L / 900) / 2 = H + (152 - 66.4 × 310 / 900) / 2 = H + 64.6
        await hands.sees("199 mm at 1.000, and 85 mm at 1.030")
    assert defaults.hydrometers(bench).get("H7")["details"]["cylinder_area_cm2"] == "29.03"


async def test_backspace_takes_a_letter_from_a_name_and_the_whole_of_a_number(bench):
    EDITABLE["name"].change(bench.settings, "Okafr")
    async with at_screen(bench) as hands:
        await hands.press("f9")
        await hands.press("down", "enter")
        await hands.press("backspace")
        await hands.type("or\n")
        assert EDITABLE["name"].text(bench.settings) == "Okafor"
        await hands.press("escape")
        await hands.press("f3")
        await hands.press("enter")
        await hands.type("S1\n\n")
        await hands.press("backspace")
        await hands.type("105")
        assert hands.app.screen.values["oven_c"] == "105"


async def test_a_new_theme_reaches_the_pages_that_were_out_of_sight(bench):
    async with at_screen(bench) as hands:
        await hands.press("f3")
        dark = hands.app.screen.query_one("TopBar").styles.background
        EDITABLE["theme"].change(bench.settings, "light")
        hands.app.follow_theme()
        for key in "f4", "f2", "f3":
            await hands.press(key)
            light = hands.app.screen.query_one("TopBar").styles.background
            assert light.brightness > 0.5 > dark.brightness


@pytest.mark.parametrize("calling", [True, False])
async def test_a_finished_sheet_hides_neither_weigh_nor_the_bench(bench, calling):
    run = begin(bench, schedule_min="8 60")
    go_to(bench, run, 8 * 60 if calling else 60)
    async with at_screen(bench) as hands:
        for key in "f3", "f2", "p":
            await hands.press(key)
        await hands.type(PAPER_HEAD.format(zero="yesterday 6:00"))
        await hands.type("40\n20\n")
        await hands.press("f3")
        await hands.sees("New water content")
        await hands.press("f2")
        await hands.press(*"p" * calling)
        await hands.press(*["down"] * 15, "f")
        assert "Cylinder 2" not in await hands.sees("FINISHED")
        await hands.press("f3")
        await hands.sees("New water content")
        await hands.press("f2")
        await hands.sees("8 min reading")


async def test_a_page_over_a_visited_bench_does_not_hide_weigh(bench):
    go_to(bench, begin(bench, schedule_min="8 60"), 8 * 60)
    async with at_screen(bench) as hands:
        for key in "f3", "f2", "d", "f3":
            await hands.press(key)
        await hands.sees("This is not saved yet")
        for key in "escape", "r", "f3":
            await hands.press(key)
        await hands.sees("New water content")


async def test_up_leaves_a_doubted_row_for_the_slip_above_it(bench):
    async with at_screen(bench) as hands:
        await hands.press("p")
        await hands.type(PAPER_HEAD.format(zero="yesterday 6:00"))
        await hands.type("24\n20\n38\n")
        await hands.sees("↑ goes to the row above")
        await hands.press("up")
        await hands.type("42\n\n\n\n")
        await hands.press(*["down"] * 15, "enter")
        await hands.sees("with 2 readings")
        assert [each.reading for each in hands.app.screen.run.readings.values()] == [42, 38]


async def test_a_first_tare_with_no_point_and_a_mass_given_as_a_name_are_queried(bench):
    test_id = a_tin(bench, "A3")
    async with at_screen(bench) as hands:
        await hands.press("f3")
        await hands.type("\n2031\n")
        await hands.sees("heavy for an empty tin")
        assert value_of(bench, test_id, "tare_g") is None
        for key in "f2", "n":
            await hands.press(key)
        await hands.type("50.0\n")
        await hands.sees("50.0 looks like a mass")


async def test_an_impossible_reading_is_told_at_once_but_takes_no_number_typed_ahead(bench):
    run = begin(bench, schedule_min="8 60")
    go_to(bench, run, 8 * 60)
    async with at_screen(bench) as hands:
        await hands.type(" 315\n")
        await hands.sees("The reading 315 cannot be right")
        await hands.type("21\n")
        await hands.sees("Enter takes 31.5")
    assert not bench.runs[run.id].readings


async def test_a_wet_mass_on_the_empty_line_is_queried_and_an_earlier_slip_is_reachable(bench):
    test_id = a_tin(bench, "L1", "25.00", "45.00", "L2")
    async with at_screen(bench) as hands:
        await hands.press("f3")
        await hands.type("\n51.90\n")
        await hands.sees("the others weigh 25.00 g or less")
        await hands.press("escape")
        await hands.type("41.90\n14.90\n")
        await hands.sees("go up to it with ↑")
        await hands.press("up", "enter")
        await hands.type("14.90\n1\n\n")
    assert bench.journal.record(test_id).get("tare_g", "2").value == "14.90"


async def test_a_doubtful_line_is_told_as_it_is_left(bench):
    async with at_screen(bench) as hands:
        await hands.press("n")
        await hands.type("S1\n\n\n48.6\n")
        await hands.sees("48.6 % is high for air-dry soil. ↑ goes back")
        await hands.press("up", "delete")
        await hands.type("\n48.6")
        values = hands.app.screen.values
    assert (values["water_content_pct"], values["mass"]) == ("", "48.6")


async def test_an_old_remark_goes_when_a_reading_calls(bench):
    run = begin(bench, schedule_min="8 60")
    go_to(bench, run, 60)
    async with at_screen(bench) as hands:
        await hands.press("space", "escape")
        await hands.sees("The mark is withdrawn")
        go_to(bench, run, 8 * 60)
        assert "withdrawn" not in await hands.sees("READ NOW")


async def test_a_calibration_outlasts_a_stray_esc_and_a_refused_mark_is_retyped(bench):
    async with at_screen(bench) as hands:
        await hands.press("c")
        await hands.type("H7\ndensity\n\n0.0005\n\n1.03=20 1.02=85 1.01=96 1=134\n152\n58\n")
        await hands.press("escape")
        await hands.sees("Esc again drops")
        await hands.type("152")
        await hands.press("escape")
        values = hands.app.screen.values
        assert (values["marks"], values["bulb_length_cm"]) == (
            "1.03=20 1.02=58 1.01=96 1=134",
            "152",
        )
        await hands.press("escape")
        await hands.sees("No test is running")


async def test_a_density_that_is_retyped_in_the_next_cell_mends_the_reading(bench):
    procedure, _ = defaults.procedure_for(bench, "d422", "151H")
    details = {"dry_mass_g": "50", "schedule_min": "8 120", "composite": "20=0.003"}
    given = {name: Value(text) for name, text in details.items()}
    run = cylinders.begin(bench, "BH1", procedure, given, started_at=bench.now().utc)
    go_to(bench, run, 8 * 60)
    async with at_screen(bench) as hands:
        await hands.type(" 1.0625\n1.0265\n20\n")
        await hands.sees("Saved, cylinder 1: 1.0265")
        await hands.sees("f Finish")
    assert bench.runs[run.id].readings["8"].temperature_c == 20


async def test_half_of_an_operators_name_is_queried(bench):
    bench.settings.operator = ""
    EDITABLE["operators"].change(bench.settings, "Jo Marsh")
    async with at_screen(bench) as hands:
        await hands.press("f9")
        await hands.press(*["down"] * 4, "enter")
        await hands.type("Jo\n")
        await hands.sees("Jo Marsh is already known")
    assert bench.settings.operator == "Jo Marsh"


async def test_on_a_visit_esc_goes_back_and_only_the_slash_takes_back_a_mixing(bench):
    run = begin(bench, started=False)
    async with at_screen(bench) as hands:
        for key in "p", "f2", "space":
            await hands.press(key)
        await hands.sees("/ takes this back")
        await hands.press("escape")
        await hands.sees("Enter a paper sheet")
        assert bench.runs[run.id].record.get(MIXING)
        for key in "f2", "/":
            await hands.press(key)
        assert bench.runs[run.id].record.get(MIXING) is None


async def test_the_hydrometer_is_taken_out_after_a_reading_and_then_kept_out(bench):
    run = begin(bench, schedule_min="8 60")
    take(bench, run, 8, 30)
    async with at_screen(bench) as hands:
        await hands.sees("Take the hydrometer out")
        go_to(bench, run, 10 * 60)
        await hands.sees("Keep the hydrometer out")


async def test_f2_from_another_tab_drops_an_old_visit_and_the_page_under_it(bench):
    begin(bench, schedule_min="8 60")
    async with at_screen(bench) as hands:
        for key in "f9", "f2", "f3", "f2":
            await hands.press(key)
        assert "Esc goes back" not in await hands.sees("8 min reading")
        assert len(hands.app.screen_stack) == 1


async def test_the_words_about_a_doubt_go_when_it_is_mended(bench):
    run = begin(bench, schedule_min="8 60")
    go_to(bench, run, 8 * 60)
    async with at_screen(bench) as hands:
        await hands.type(" 30\n20")
        for key in "f3", "f2":
            await hands.press(key)
        await hands.sees("Doubt (F8)")
        await hands.press("f3")
        readings.void(bench, bench.runs[run.id], "8", "misread")
        await hands.press("f2")
        assert "Doubt (F8)" not in await hands.look()


async def test_the_trial_off_the_line_is_named_and_the_last_entry_is_not_blamed(bench):
    stored = sheets.begin(bench, WORKSHEETS["liquid-limit"], "TP3", {"trials": "4"})
    # 20 g of solids in each tin: 44, 36, 42 and 41 % at 16, 20, 25 and 33 blows.
    for blows, wet_g in (("16", "38.8"), ("20", "37.2"), ("25", "38.4"), ("33", "38.2")):
        for text in (blows, f"C{blows}", "10.0", wet_g):
            stored = sheets.enter(bench, stored, stored.next_step, Value(text))
    async with at_screen(bench) as hands:
        await hands.press("f3")
        await hands.type("C16\n30.0\nC20\n30.0\nC25\n30.0\nC33\n30.0\n")
        await hands.sees("Complete, with a doubt")
        said = hands.app.screen.message.plain
    assert "Trial 2, in tin C20, lies far off" in said and "Del takes" not in said


@pytest.mark.parametrize(
    ("tare", "stored"), [("19.95", ["19.95", "59.87"]), ("19.5", [None, None])]
)
async def test_masses_typed_blind_at_a_cue_are_stored_in_step_or_not_at_all(bench, tare, stored):
    go_to(bench, begin(bench, schedule_min="8 60"), 8 * 60)
    test_id = a_tin(bench)
    async with at_screen(bench) as hands:
        await hands.press("f3")
        await hands.type(f"\nA3\n{tare}\n59.87\nA4\n20.05\n60.12\n\n")
    assert [value_of(bench, test_id, name) for name in ("tare_g", "wet_g")] == stored


async def test_no_mass_is_held_for_a_cylinder_that_is_only_being_mixed(bench):
    cylinders.mix(bench, begin(bench, started=False))
    test_id = a_tin(bench, "A1")
    async with at_screen(bench) as hands:
        await hands.press("f3")
        await hands.type("\n20.5\n")
    assert value_of(bench, test_id, "tare_g") == "20.5"


async def test_a_plan_that_is_changed_by_a_new_test_says_so_under_what_was_saved(bench):
    go_to(bench, begin(bench, schedule_min="1 120"), 5)
    begin(bench, started=False)
    async with at_screen(bench) as hands:
        hands.app.screen.say("Saved: TP2.", "good")
        begin(bench, "TP2")
        await hands.sees("Another test has joined the rack")
        await hands.sees("Saved: TP2.")


async def test_a_density_that_is_retyped_as_the_blank_mends_the_reading(bench):
    procedure, _ = defaults.procedure_for(bench, "d422", "151H")
    details = {"dry_mass_g": "50", "schedule_min": "8 120", "zero_correction": "control"}
    given = {name: Value(text) for name, text in details.items()}
    run = cylinders.begin(bench, "BH1", procedure, given, started_at=bench.now().utc)
    go_to(bench, run, 8 * 60)
    async with at_screen(bench) as hands:
        await hands.type(" 10265\n20\n1.0265\n1.003\n")
        await hands.sees("Saved, cylinder 1: 1.0265")
    assert bench.runs[run.id].readings["8"].blank_reading == 1.003
