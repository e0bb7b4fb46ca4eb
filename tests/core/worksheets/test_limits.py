import math

import pytest
from pytest import approx

from core.errors import Refused
from tests.samples import computed, tin

# Weighings from E. Mascitti's R package soiltestr (MIT), mix 1: blows, tare, wet and dry.
MIX_1 = [
    (26, 7.162, 13.462, 12.078),
    (21, 7.231, 14.385, 12.801),
    (20, 7.192, 13.401, 12.029),
    (19, 7.115, 13.082, 11.749),
]


def cup(trials, **details):
    values = [each for at, (blows, w) in enumerate(trials) for each in (blows, *tin(at, w))]
    return computed("liquid-limit", values, trials=len(trials), **details)


def test_the_flow_curve_is_least_squares_on_log_blows():
    values = [each for n, *masses in MIX_1 for each in (n, f"T{n}", *masses)]
    results = computed("liquid-limit", values, trials=4)
    assert results.facts["liquid_limit"] == approx(28.18, abs=0.01)
    assert results.facts["flow_index"] == approx(3.62, abs=0.01)
    assert results.warnings == []
    assert [each.name for each in results.chart.drawn] == ["Flow curve", "LL", "Trials"]


def test_one_point_is_the_mean_of_its_trials():
    results = cup([(20, 40), (22, 42)], method="one-point")
    # The tabulated factors for 20 and 22 blows are 0.973 and 0.985.
    assert results.facts["liquid_limit"] == approx((40 * 0.973 + 42 * 0.985) / 2, abs=0.02)
    assert results.warnings == ["The trials disagree: from 38.9 to 41.4. Repeat."]


@pytest.mark.parametrize(
    ("trials", "doubt"),
    [
        ([(16, 40), (24, 42), (33, 44)], "should fall as the blows rise"),
        ([(15, 44), (18, 42), (22, 40)], "the soil is non-plastic"),
        ([(12, 46), (24, 42), (33, 40)], "at 12 blows, is outside 15 to 35"),
        ([(16, 44), (18, 43), (33, 40)], "No trial closed in 20 to 30"),
        ([(16, 44), (20, 43), (25, 42), (33, 32)], "Trial 4, in tin "),
        ([(16, 44), (24, 50), (33, 40)], "One trial lies far off the line"),
        ([(25, 40), (25, 41), (25, 42)], "undetermined"),
    ],
)
def test_doubtful_trials_warn(trials, doubt):
    assert doubt in " ".join(cup(trials).warnings)


@pytest.mark.parametrize("blows", [0, -3, 24.5])
def test_impossible_blows_are_refused(blows):
    with pytest.raises(Refused, match="blows"):
        cup([(blows, 40)])


def test_the_cone_averages_its_drops_and_asks_for_a_third_when_they_differ():
    values = [15.9, 16.1, *tin("a", 42), 17.6, 18.4, 18.0, *tin("b", 46)]
    values += [21.75, 22.25, *tin("c", 54), 23.2, 24.8, 24, *tin("d", 58)]
    results = computed("liquid-limit", values, method="cone")
    assert results.facts["liquid_limit"] == approx(50)  # on w = 10 + 2 p
    assert results.facts["flow_index"] is None
    assert results.warnings == [
        "Trial 4: the penetrations span 1.6 mm. If none is mistyped, remix the soil."
    ]


def test_the_small_cone_is_read_at_10_mm_on_a_log_scale():
    values = [v for p in (7, 9, 12, 15) for v in (p, p, *tin(p, 30 + 20 * math.log10(p)))]
    assert computed("liquid-limit", values, method="60g-cone").gives == {"liquid_limit": approx(50)}


def test_non_plastic_is_neither_untested_nor_zero():
    for kind, key in (("liquid-limit", "liquid_limit"), ("plastic-limit", "plastic_limit")):
        untested, found = computed(kind, []), computed(kind, [], outcome="non-plastic")
        assert (untested.gives, found.gives) == ({}, {"non_plastic": 1})
        assert (found.facts[key], found.facts["non_plastic"]) == (None, True)


def test_the_plastic_limit_warns_only_beyond_its_spread():
    near = computed("plastic-limit", [*tin("a", 20), *tin("b", 21.4)])
    assert (near.gives, near.warnings) == ({"plastic_limit": approx(20.7)}, [])
    assert "disagree" in computed("plastic-limit", [*tin("a", 20), *tin("b", 21.5)]).warnings[0]


def test_shrinkage_limit():
    """Das, Principles of Geotechnical Engineering, example 4.1."""
    results = computed("shrinkage-limit", ["d", 0, 44, 24.6, 30.1, 15.9])
    assert results.facts["shrinkage_limit"] == approx(17.3, abs=0.05)
    assert results.facts["shrinkage_ratio"] == approx(30.1 / 15.9)
    for dry_cm3, why in ((25, "above the wet volume"), (9, "cannot shrink by 15.6")):
        with pytest.raises(Refused, match=why):
            computed("shrinkage-limit", ["d", 0, 44, 24.6, 30.1, dry_cm3])
