import re

from pytest import approx

from acquire.bench.hydrometer import cylinders, defaults
from core.hydrometer.cues import Call
from core.journal.records import Value
from tests import samples
from tests.support import TEXTBOOK, at_screen, begin, take

MINUTES = [1, 2, 4, 8, 15, 30, 60, 120, 1440]


async def test_twelve_cylinders_through_a_day_each_reading_on_its_own(bench, clock):
    for number in range(1, 13):
        begin(bench, f"S{number}", started=False)
    seen = dict.fromkeys(range(1, 13), 0)
    async with at_screen(bench) as hands:
        await hands.press("r")
        assert len(re.findall(r"Mix +S\d", await hands.look())) == 11
        await hands.press("escape")
        while (cue := bench.cues()[0]).call is not Call.COMPLETE:
            clock.advance(max(cue.seconds or 0, 0))
            # Like a person, it goes by the cylinder that the screen names and by nothing else.
            screen = await hands.look()
            cylinder = int(re.search(r"Cylinder (\d+) · S", screen)[1])
            await hands.press("space")
            if "READ NOW" in screen:
                clock.advance(4)
                await hands.type(f"{30 + cylinder - seen[cylinder]}\n20\n")
                seen[cylinder] += 1
    for number, run in enumerate(bench.runs.values(), start=1):
        assert [each.reading for each in run.readings.values()] == [
            30 + number - n for n in range(9)
        ]
        assert [each.minutes for each in run.readings.values()] == approx(MINUTES)
    zeros = [run.record.get("time_zero").observed_at for run in bench.runs.values()]
    assert (max(zeros) - min(zeros)).total_seconds() < 165 * 60  # with slack for each start


async def test_a_calibrated_density_hydrometer_from_register_to_result(bench, clock):
    async with at_screen(bench) as hands:
        await hands.press("r")
        await hands.press("c")
        await hands.press("h")
        await hands.type("D4\ndensity\ncm\n0.0005\n\n")
        await hands.sees("Measure from the neck")
        await hands.type("1.000=11 1.030=2\n16\n56\n\n28\n\n\n")
        await hands.sees("L = 18.00 − 0.3000 R cm")
        await hands.press("escape")
        await hands.press("escape")
        await hands.press("n")
        await hands.press("up", "up")
        await hands.type("bs1377\nD4\nBH2\n\n2.65\n\n-\n\n\n\n\n")
        await hands.press("space")
        clock.advance(60)
        await hands.press("space")
        clock.advance(30)
        await hands.type("1,0215\n25\n")
        await hands.sees("control cylinder's reading")
        await hands.type("1.0005\n")
        await hands.sees("0:30 1.0215 25.0 21.0 11.4")
        await hands.press("g")
        await hands.type("55\n5" + "\n" * 8 + "4\n\n")
        await hands.sees("Gs 2.65 · 50.00 g")
    [run] = bench.runs.values()
    assert [percent for _, percent in run.results.points] == approx(
        [92, 100 * 2.65 / 1.65 * 21 / 50]
    )
    assert defaults.procedure_for(bench, "bs1377", "")[1]["hydrometer_name"].text == "D4"


async def test_error_bars_temperatures_a_move_and_the_calendar(bench, tmp_path):
    first, second = begin(bench, "A"), begin(bench, "B")
    take(bench, first, 1, 33, 20)
    take(bench, first, 2, 30, 21)
    async with at_screen(bench) as hands:
        await hands.press("r")
        await hands.press("i")
        await hands.type(f"{tmp_path}/r.ics\n\n")
        await hands.sees("15 readings written")
        await hands.press("down", "enter")
        await hands.sees("will reach 0.002 mm")
        await hands.press("u")
        await hands.sees("60.0 ± 1.")
        await hands.press("escape", "t")
        await hands.sees("From 20 to 21 °C")
        await hands.press("escape")
        await hands.press("up", "v")
        await hands.type("2\n\n\n")
    assert [list(bench.runs[run.id].readings) for run in (first, second)] == [["2"], ["1"]]


async def test_a_new_test_takes_what_the_sample_is_known_to_be(bench):
    samples.sieve(bench)  # 80 g of 200 pass 0.075 mm
    samples.moisture(bench)
    cylinders.begin(bench, "BH1", TEXTBOOK, {"gs": Value("2.71"), "dry_mass_g": Value("50")})
    async with at_screen(bench) as hands:
        await hands.press("n")
        await hands.type("BH1\n\n\n+\n60\n\n\n")
        await hands.sees("from the sieve test")
        await hands.press("enter")
        await hands.sees("is high for air-dry soil")  # it was found on the soil as dug
        bench.clock.advance(2)  # to read it
        await hands.press("enter")
    run = list(bench.runs.values())[-1]
    assert (run.setup.gs, run.setup.fraction_passing) == (2.71, 0.4)
    assert "moisture test" in run.record.get("water_content_pct").source.raw


async def test_a_saved_row_can_be_given_to_the_right_sample(bench):
    bench.end(begin(bench, "Right").record, "abandoned", "spilt")
    async with at_screen(bench) as hands:
        await hands.press("k")
        for _ in range(12):
            if "Cyl." not in await hands.look():
                await hands.press("enter")
        await hands.type("Wrong\n50\n")
        await hands.press("up", "enter")
        await hands.type("Right\nmisread\n\n")
        await hands.sees("now belongs to Right")
        assert "Wrong" not in await hands.look()
    assert [run.record.sample.name for run in bench.runs.values()] == ["Right"]
