import pytest

from core.errors import Refused
from core.worksheets import WORKSHEETS
from tests.samples import computed

MOISTURE = WORKSHEETS["moisture"]


def weighed(*tins, **details):
    """Each tin is its tare, its wet mass, and any number of dry masses."""
    values = {(name, ""): text for name, text in details.items()}
    for slot, (tare, wet, *dry) in enumerate(tins, 1):
        values |= {("tare_g", str(slot)): str(tare), ("wet_g", str(slot)): str(wet)}
        for turn, mass in enumerate(dry, 1):
            values["dry_g", f"{slot}+{turn}" if turn > 1 else str(slot)] = str(mass)
    return MOISTURE.reduce(MOISTURE.sheet(values, {}))


def test_the_mean_is_of_the_tins_that_are_dry():
    results = weighed((10, 70, 60), (10, 71, 60), (10, 50))
    assert [tin["water_content_pct"] for tin in results.facts["tins"]] == [20, 22, None]
    assert (results.gives, results.warnings) == ({"water_content_pct": 21}, [])
    assert weighed((10, 50)).gives == {}


def test_peat_may_hold_more_water_than_soil():
    assert weighed((10, 70, 20)).gives == {"water_content_pct": 500}


def test_the_last_drying_counts_and_shows_constant_mass():
    drying = weighed((10, 130, 110.10, 110.00))  # 0.1 % exactly is not under 0.1 %
    assert "not at constant mass: it lost 0.10 %" in drying.warnings[0]
    done = weighed((10, 130, 112, 110.05, 110))
    assert (done.facts["tins"][0]["constant_mass"], done.warnings) == (True, [])
    assert done.gives == {"water_content_pct": 20}


@pytest.mark.parametrize(
    ("tins", "details", "words"),
    [
        (
            [(10, 29.99, 28)],
            {},
            "is 2 mm. There is only 19.99 g",
        ),
        ([(10, 100, 90)], {"method": "iso17892", "largest_mm": "6.3"}, "asks for 500 g"),
        ([(10, 70, 60), (10, 80, 60)], {}, "from 20.0 to 40.0 %"),
        ([(10, 70, 60)], {"oven_c": "60"}, "oven is at 60 °C"),
        ([(10, 70, 70)], {}, "lost no water"),
        ([(10, 70, 60)], {"drying": "constant"}, "needs a second dry weighing"),
    ],
)
def test_doubts_warn_and_keep_the_result(tins, details, words):
    results = weighed(*tins, **details)
    assert words in " ".join(results.warnings)
    assert "water_content_pct" in results.gives


@pytest.mark.parametrize(
    ("tin", "why"),
    [
        ((10, 50, 50.01), "above the wet mass, 50 g"),
        ((10, 50, 10), "dry mass, 10 g, is not above the tare"),
        ((10, 50, 40, 9), "dry mass, 9 g, is not above the tare"),
        ((10, 9), "wet mass, 9 g, is not above the tare"),
        ((-1, 9), "cannot be negative"),
    ],
)
def test_impossible_masses_are_refused(tin, why):
    with pytest.raises(Refused, match=why):
        weighed(tin)


def test_a_half_goes_up():
    results = computed("moisture", ["A", 10, 56.5, 50], tins=1)  # 6.5 g in 40 g is 16.25 %
    assert results.rows[0][-1] == "16.3" and "16.3 %" in results.summary[0]


def test_a_tin_that_dried_to_almost_nothing_warns():
    assert "wetter than peat" in computed("moisture", ["A", 10, 56.5, 10.01], tins=1).warnings[0]
