"""Published sheets for each method that has one, and sums done by hand for the others."""

import json
import math

import pytest
from pytest import approx

from core.errors import Refused
from core.hydrometer.checks import refuse_impossible
from core.hydrometer.methods import METHODS
from core.hydrometer.procedure import Limits, Procedure
from core.hydrometer.reduction import Reading
from core.hydrometer.results import reduce_readings
from core.hydrometer.setup import Setup
from core.hydrometer.working import working

STEM = "1.000=18 1.030=8"


def reduce(method, readings, hydrometer="", **details):
    details = {
        name: str(value) for name, value in ({"gs": 2.65, "dry_mass_g": 50} | details).items()
    }
    setup = Setup.from_details(Procedure.named(method, hydrometer, Limits()), details)
    for reading in readings:
        refuse_impossible(setup, reading)
    return reduce_readings(setup, readings)


def test_t88():
    # Atech Center's T 88 example, atechcenter.com/hyd11.html; it gives no time or temperature.
    [row] = reduce(
        "t88", [Reading(2, 38, 20)], dry_mass_g=81.09, composite="20=7.5", fraction_passing=0.58
    ).rows
    assert (row.corrected_reading, row.percent_finer_specimen, row.percent_finer) == approx(
        (30.5, 37.6, 21.8), abs=0.05
    )


def test_d422_with_a_composite_line():
    # Ohio DOT boring B-001-0-12, github.com/DIGGSml/diggs-examples. The line was fitted to others.
    results = reduce(
        "d422",
        [Reading(40, 44, 22.2), Reading(120, 37, 21.8)],
        gs=2.63,
        dry_mass_g=76.22,
        composite="21=5.557 25=4.21",
        fraction_passing=0.91176,
    )
    assert [row.diameter_mm for row in results.rows] == approx([0.0064, 0.0039], abs=5e-5)
    assert [row.percent_finer for row in results.rows] == approx([46.686, 38.117], abs=0.05)


@pytest.mark.parametrize(
    ("blank", "composite"), [(1.001, ""), (0.001, ""), (None, "29=1.001"), (None, "29=0.001")]
)
def test_d422_with_a_151h(blank, composite):
    # Depth from the D422 table; 100 × 2.49 / 1.49 × 29 / 50 by hand.
    [row] = reduce(
        "d422", [Reading(2, 1.030, 29, blank_reading=blank)], "151H", gs=2.49, composite=composite
    ).rows
    assert (row.depth_cm, row.percent_finer) == approx((8.4, 96.93), abs=0.05)


def test_d7928_with_a_companion_cylinder():
    # The test spreadsheet of the soiltestr R package.
    [row] = reduce(
        "d7928",
        [Reading(259, 13, 21.5, blank_reading=6.25)],
        gs=2.7,
        dry_mass_g=48.9015,
        viscosity_mpa_s=1,
        stem_cm="-5=18.9 60=7.9",
        bulb_volume_cm3=54.1,
        cylinder_area_cm2=27.4324,
    ).rows
    assert (row.depth_cm, row.percent_finer) == approx((15.037, 13.6491), abs=0.002)
    assert row.diameter_mm == approx(0.0032351, rel=0.003)


# 7.5 − 0.01248 × 20 − 0.00795 × 400 = 4.0704: a blank at 20 °C gives the same constant.
@pytest.mark.parametrize("given", [{"constant_b": 7.5}, {"composite": "20=4.0704"}])
def test_d7928_with_a_constant(given):
    # Thesis data on the MGS-1 simulant, github.com/Syver14/MasterThesis-public-.
    [row] = reduce("d7928", [Reading(1, 20, 21)], gs=2.99236, dry_mass_g=21.56, **given).rows
    assert (row.corrected_reading, row.percent_finer) == approx((16.27, 70.6), abs=0.05)


def test_d7928_warns_of_blanks_that_give_different_constants():
    # By hand, B is 9.80 from 7 g/L at 18 °C; at 26 °C it is 6.70 from 1 g/L and 9.70 from 4.
    [warning] = reduce("d7928", [Reading(1, 20, 21)], composite="18=7 26=1", meniscus=1).warnings
    assert "1.6 divisions off" in warning
    assert reduce("d7928", [Reading(1, 20, 21)], composite="18=7 26=4", meniscus=1).warnings == []


@pytest.mark.parametrize("ct", [0.002, 1.003])
def test_a_ct_in_g_l_may_look_like_a_density(ct):
    [row] = reduce("textbook", [Reading(1, 30, 22, temperature_correction=ct)]).rows
    assert row.corrected_reading == approx(27 + ct)


@pytest.mark.parametrize(
    ("own", "words"),
    [
        ({}, "Cz 3 assumed · Cm 1 assumed · CT table"),
        ({"blank_reading": 5}, "control cylinder · Cm 1 assumed"),
        (
            {"zero_correction": 5, "temperature_correction": 1},
            "Cz as given · Cm 1 assumed · CT as given",
        ),
    ],
)
def test_the_heading_names_the_corrections_that_were_used(own, words):
    assert reduce("textbook", [Reading(1, 30, 22, **own)]).setup_in_words().endswith(words)


def test_d7928_with_a_151h_by_hand():
    [row] = reduce("d7928", [Reading(2, 1.025, 20)], "151H", constant_b=1.005).rows
    offset = 1.005 - 7.784e-6 * 20 - 4.959e-6 * 400
    assert row.percent_finer == approx(2.65 / 1.65 * 1000 / 50 * 0.99821 * (1.025 - offset) * 100)


@pytest.mark.parametrize("method", ["bs1377", "iso17892"])
def test_the_british_equations_by_hand(method):
    results = reduce(method, [Reading(8, 1.0215, 25, blank_reading=1.0005)], stem_cm=STEM)
    depth_mm = 180 - 100 / 30 * 22
    assert results.rows[0].diameter_mm == approx(
        0.005531 * math.sqrt(0.8900 * depth_mm / (1.65 * 8)), rel=3e-4
    )
    assert results.rows[0].percent_finer == approx(100 * 2.65 * 21 / (50 * 1.65))
    assert results.setup.percent_text(results.rows[0].percent_finer) == "67"


def test_is2720_with_two_depth_lines():
    # A laboratory worksheet quoted in github.com/EDGE2-Engineering/Easy-LIMS.
    rows = reduce(
        "is2720",
        [
            Reading(0.5, 1.0115, 28, temperature_correction=0.00334),
            Reading(8, 1.011, 28, temperature_correction=0.00334),
            Reading(1380, 1.007, 25, temperature_correction=0.003572),
        ],
        gs=2.55,
        zero_correction=0.0025,
        fraction_passing=0.7524,
        stem_cm="1.000=20.723 1.030=9.659",
        left_in_cm=-1.42,
    ).rows
    assert [row.depth_cm for row in rows] == approx([14.88, 16.48, 17.96], abs=0.01)
    assert [row.percent_finer for row in rows] == approx([31.78, 30.55, 21.22], abs=0.02)
    assert [row.diameter_mm for row in rows] == approx([0.070, 0.018, 0.002], abs=5e-4)


def test_is2720_corrects_from_27_degrees():
    # IAPWS: 0.996516 at 27 °C and 0.995649 at 30, less 3 × 25e-6 for the glass.
    [row] = reduce("is2720", [Reading(8, 1.011, 30)], zero_correction=0.0025, stem_cm=STEM).rows
    assert row.corrected_reading == approx(11 + 0.5 - 2.5 + 0.792, abs=0.005)


def test_bouyoucos():
    # The exercise "Datos de Edafologia", tr.scribd.com/document/381739005.
    readings = [Reading(0.6667, 20, 28), Reading(2, 15, 26), Reading(60, 4, 28)]
    results = reduce("bouyoucos", readings, gs=2.8)
    assert [row.percent_finer for row in results.rows] == approx([45.76, 34.32, 13.76])
    assert results.texture == approx({"sand_pct": 54.24, "silt_pct": 32, "clay_pct": 13.76})
    assert reduce("bouyoucos", readings[:2]).texture is None
    for hours in (4, 5, 7, 8):
        long = reduce("bouyoucos", [Reading(0.6667, 35, 20), Reading(60 * hours, 12, 20)])
        assert (long.texture["clay_pct"], long.warnings) == (24, [])


@pytest.mark.parametrize(
    ("method", "hydrometer", "details", "reading", "message"),
    [
        ("d422", "", {"composite": "20=5", "temperature_rule": "table"}, {}, "twice"),
        ("d422", "", {"composite": "20=5", "zero_correction": 3}, {}, "twice"),
        ("d422", "", {"composite": "20=5"}, {"blank_reading": 5}, "twice"),
        ("d422", "", {"composite": "20=5", "hydrometer_name": "H7"}, {"blank_reading": 5}, "of H7"),
        ("d422", "", {"zero_correction": 5}, {"temperature_correction": 1}, "twice"),
        ("d7928", "", {"constant_b": 7.5}, {"blank_reading": 5}, "twice"),
        ("textbook", "", {"zero_correction": 3}, {"blank_reading": 5}, "twice"),
        ("textbook", "", {"temperature_rule": "linear"}, {"blank_reading": 5}, "twice"),
        ("d422", "", {}, {}, "needs the dispersant"),
        ("d422", "", {"constant_b": 7.5}, {}, "belongs to d7928"),
        ("d422", "151H", {"composite": "20=0.003"}, {"reading": 21.5}, r"Did you mean 1\.0215"),
        ("d422", "151H", {"composite": "20=0.003"}, {"reading": 10215}, r"Did you mean 1\.0215"),
        ("d422", "151H", {"composite": "20=0.003"}, {"reading": 1.071}, r"\)\. Check it"),
        ("d422", "151H", {"composite": "20=0.003"}, {"reading": 1.185}, r"\)\. Check it"),
        ("d422", "151H", {"composite": "20=3"}, {}, "not on a density scale"),
        ("d422", "151H", {"meniscus": 1}, {}, "not on a density scale"),
        (
            "is2720",
            "151H",
            {"zero_correction": 0.002},
            {"reading": 1.02, "temperature_correction": 1.0},
            "Temperature correction 1 is not on a density scale",
        ),
        ("d422", "151H", {}, {"reading": 1.02, "blank_reading": 3}, r"Did you mean 1\.003"),
        ("d422", "", {"composite": "20=1.003"}, {}, "looks like g/mL"),
        ("d422", "", {"meniscus": 0.0005}, {}, "looks like g/mL"),
        ("textbook", "151H", {}, {}, "not written for.* methods: d422, t88"),
        ("bs1377", "152H", {}, {}, "not written for"),
        ("bs1377", "", {}, {}, "no standard depth line"),
        ("d7928", "", {"bulb_volume_cm3": 60, "cylinder_area_cm2": 28}, {}, "already allows"),
        ("d7928", "", {"stem_cm": "0=7 50=17"}, {}, "nearer the bulb"),
        ("d7928", "", {"stem_cm": "0=17 20=16 50=9"}, {}, "One stem mark lies off the line"),
    ],
)
def test_what_would_count_twice_or_is_on_the_wrong_scale(
    method, hydrometer, details, reading, message
):
    with pytest.raises(Refused, match=message):
        reduce(
            method,
            [Reading(**{"minutes": 2, "reading": 30, "temperature_c": 20} | reading)],
            hydrometer,
            **details,
        )


def test_the_mass_and_the_sieving_can_come_afterwards():
    readings = [Reading(1, 33, 20)]
    before = reduce("textbook", readings, dry_mass_g="")
    assert (before.points, before.to_json()["readings"][0]["percent_finer"]) == ([], None)
    after = reduce(
        "textbook",
        readings,
        dry_mass_g="",
        dried_suspension_g=55,
        dispersant_g=5,
        retained_g="0.075=10 0.425=5",
        fraction_passing=0.8,
    )
    assert [percent for _, percent in after.points] == approx([72, 56, 48])


@pytest.mark.parametrize("method", METHODS)
def test_every_method_survives_storage_and_shows_its_working(method):
    density = METHODS[method].hydrometers[0] == "density"
    reading = (
        Reading(8, 1.02, 20, blank_reading=1.002)
        if density
        else Reading(8, 20, 20, blank_reading=2)
    )
    results = reduce(method, [reading], stem_cm=STEM * density)
    procedure = results.setup.procedure
    assert Procedure.from_json(json.loads(json.dumps(procedure.to_json()))) == procedure
    assert "Rc = R − Rb = 20 − 2.00 = 18.00" in working(results.setup, results.rows[0])
