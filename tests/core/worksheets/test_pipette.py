"""The pipette method's sums, and its place on the sample's curve."""

import pytest
from pytest import approx

from acquire.bench.weighing import sheets
from acquire.exporting.curve_points import curve_points
from core.errors import Refused
from core.pipette.settling import Fall
from core.sample.results import SampleResults
from core.worksheets import WORKSHEETS
from tests import samples
from tests.samples import computed, fill

# E. Mascitti's R package soiltestr (MIT), protocol 3, first replicate: 25 mL from 1 L, with a
# blank of 0.0115 g. Its own tests expect 27.07 % finer than 0.0002 mm.
SOILTESTR = "size_mm,tare_g,dry_g / 0.002,49.297,49.427 / 0.0002,48.246,48.316 / 0.02,50.126,50.327"
OF_IT = ["--blank", 0.0115, "--volume", 1000, "--draw", 25]
# 20 g in 500 mL, drawn by 10 mL: each 4 mg above the blank is one percent.
BOTTLES = ["A", "20.000", "B", "21.000", "C", "22.000", "D", "23.000"]
ON_TIME = [4.12, "20.300", 45.8, "21.220", 412, "22.140", "23.020"]


def sheet(after=ON_TIME, before=(2.65, 20, *BOTTLES, 25), **details):
    return computed("pipette", [*before, *after], **details)


def kinds(results):
    return [each.kind for each in results.warnings if hasattr(each, "kind")]


@pytest.fixture
def compute(soilbench, tmp_path):
    def run(text, *flags, fails=False):
        (tmp_path / "draws.csv").write_text(text.replace(" / ", "\n"), "utf-8")
        return soilbench(
            "compute", "pipette", tmp_path / "draws.csv", *flags, "--json", fails=fails
        )

    return run


@pytest.mark.parametrize(
    ("celsius", "minutes"),
    # By Stokes' law with the IAPWS viscosity and density, for 10 cm and 2.65 Mg/m³.
    [(20, (4.64, 51.5, 464)), (25, (4.12, 45.8, 412)), (27, (3.94, 43.8, 394))],
)
def test_draw_times(celsius, minutes):
    fall = Fall(2.65, [(0, celsius)])
    found = [fall.minutes_for(size_mm, 10) for size_mm in (0.02, 0.006, 0.002)]
    assert found == approx(minutes, rel=0.002)  # they have three figures


def test_a_warmer_room_brings_the_draw_forward():
    fall = Fall(2.65, [(0, 20), (232, 20), (232.001, 25)])
    # Half of the way at 20 °C, and the other half at the pace of 25 °C.
    minutes = fall.minutes_for(0.002, 10)
    assert minutes == approx(464 / 2 + 412 / 2, abs=0.5)
    steady = Fall(2.65, [(0, fall.mean_temperature_c(minutes))])
    assert steady.minutes_for(0.002, 10) == approx(minutes, rel=1e-4)


def test_published_weighings(compute):
    found = compute(SOILTESTR, "--dry-mass", 8.644, *OF_IT)
    assert [each["diameter_mm"] for each in found["draws"]] == [0.02, 0.002, 0.0002]
    assert found["draws"][-1]["percent_finer"] == approx(27.07, abs=0.005)
    assert found["warnings"] == []


def test_published_pretreatment_loss(compute):
    # There, 10.112 g of the soil left 9.476 g after pretreatment, and the specimen was 9.224 g.
    loss = round(100 * (1 - 9.476 / 10.112), 3)
    found = compute(SOILTESTR, "--dry-mass", 9.224, "--pretreatment-loss", loss, *OF_IT)
    assert found["draws"][-1]["percent_finer"] == approx(27.07, abs=0.005)


@pytest.mark.parametrize(
    ("text", "flags"),
    [
        ("minutes,depth_cm,temperature_c,tare_g,dry_g / 464,10,20,49.297,49.427", []),
        ("Time (h),Depth (mm),Residue (g) / 3.865,50,0.130", ["--temperature", 20]),
        ("Size (µm),Empty bottle (g),Bottle + residue (g) / 2,49.297,49.427", []),
    ],
)
def test_a_draw_in_any_form(compute, text, flags):
    [draw] = compute(text, "--dry-mass", 8.644, *OF_IT, *flags)["draws"]
    assert draw["diameter_mm"] == approx(0.002, rel=0.002)
    assert draw["percent_finer"] == approx(100 * (0.130 - 0.0115) * 40 / 8.644)


def test_a_file_may_state_its_own_set_up(compute):
    stated = "Dry soil (g),8.644 / Blank (g),0.0115 / Suspension (mL),1000 / Pipette (mL),25 /  / "
    assert compute(stated + SOILTESTR)["draws"][-1]["percent_finer"] == approx(27.07, abs=0.005)


@pytest.mark.parametrize(
    ("text", "flags", "why"),
    [
        (SOILTESTR, OF_IT[2:], "Give --blank."),
        ("size_mm,tare_g,dry_g / 2,20.000,20.100", OF_IT, "row 2: The size, 2 mm, is impossible"),
        ("size_mm,tare_g,dry_g / 0.02,20.100,20.000", OF_IT, "row 2: Bottle 1: the dry mass"),
        ("minutes,tare_g,dry_g / 4,20.000,20.100", OF_IT, "give depth_cm and temperature_c"),
    ],
)
def test_what_a_file_lacks_is_named(compute, text, flags, why):
    assert why in compute(text, "--dry-mass", 10, *flags, fails=True)


def test_good_work_gives_the_planned_sizes_and_no_warning():
    results = sheet()
    assert results.points == [(0.02, approx(70)), (0.006, approx(50)), (0.002, approx(30))]
    assert (results.facts["clay_pct"], results.warnings) == (approx(30), [])
    # Four weighings to 1 mg are 0.5 points; 0.5 % on the volumes and 0.02 g are 0.153.
    assert results.facts["draws"][2]["percent_finer_u95"] == approx(1.96 * 0.523, abs=0.005)


def test_a_late_draw_keeps_its_own_size():
    results = sheet([4.12 * 1.21, *ON_TIME[1:]])
    assert results.points[0][0] == approx(0.02 / 1.1, rel=0.001)
    assert "was late" in results.warnings[0] and not kinds(results)


@pytest.mark.parametrize(
    ("at", "value", "kind"),
    [
        (0, 41.2, "draw-off-time"),
        (1, "25.300", "beyond-0-to-100"),
        (5, "22.260", "curve-rises"),
        (6, "23.130", "blank-too-heavy"),
    ],
)
def test_slips_are_doubted(at, value, kind):
    assert kinds(sheet([*ON_TIME[:at], value, *ON_TIME[at + 1 :]])) == [kind]


def test_a_coarse_balance_is_doubted_before_any_draw():
    [doubt] = sheet([], (2.65, 20, "A", "20.01")).warnings
    assert "0.01 g, is 2.5 points" in doubt and "to 0.001 g" in doubt


def test_the_soil_is_weighed_again_after_pretreatment():
    results = sheet(before=(2.65, 25, 20, *BOTTLES, 25), pretreatment="organic")
    assert (results.facts["pretreatment_loss_pct"], results.points[0][1]) == approx((20, 70))
    assert sheet(before=(2.65, 25, None, *BOTTLES, 25), pretreatment="organic").points == []
    with pytest.raises(Refused, match="cannot gain"):
        sheet([], (2.65, 20, 25), pretreatment="organic")


def test_an_assumed_gs_is_held_against_the_samples(bench):
    fill(bench, "specific-gravity", ["P", 30, 57, 147, 20, 130], bottles="1")
    stored = sheets.begin(bench, WORKSHEETS["pipette"], "BH1", {})
    sample = stored.record.sample
    [warning] = SampleResults(sample, bench.journal.tests_of(sample)).own_warnings
    assert warning.startswith("The pipette test assumes Gs, but it is 2.700")


def test_its_points_join_the_sieves_with_error_bars(bench, clock):
    samples.sieve(bench)
    fill(bench, "pipette", [2.65, 20, *BOTTLES, 25, *ON_TIME], passed_mm="0.075")
    sample = bench.journal.find_sample("BH1")
    results = SampleResults(sample, bench.journal.tests_of(sample))
    points = results.to_json(clock.now())["grading"]["points"]
    assert [each["test"] for each in points] == ["sieve"] * 4 + ["pipette"] * 3
    # 40 % passes 0.075 mm.
    assert [each["percent_passing"] for each in points[4:]] == approx([28, 20, 12])
    assert curve_points(results)[-1].u95_pct == approx(0.4 * 1.96 * 0.523, abs=0.005)
    assert results.classes["usda"].results["texture"] == "sandy loam"
    assert results.warnings(clock.now()) == []
