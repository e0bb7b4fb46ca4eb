"""What the Bench says once a test or a rack is set up, at 09:00 on a Monday."""

import pytest

from acquire.tui.hydrometer.set_up_words import set_up_words
from tests.support import begin


@pytest.mark.parametrize(
    ("last_min", "said"),
    [
        ((60, 60, 60), "The rack is set up."),
        ((60, 60, 600), "Cylinder 3: Some of the work"),  # ten hours on is after 19:00
        ((60, 600, 600), "Cylinders 2, 3: Some of the work"),
    ],
)
def test_every_cylinder_of_a_rack_is_held_to_the_working_hours(bench, last_min, said):
    runs = [begin(bench, started=False, schedule_min=f"1 {last}") for last in last_min]
    hours = bench.settings.hydrometer.working_hours
    message = set_up_words(bench.cues(), None, runs[0], hours, bench.now())
    assert said in message.text
    assert message.doubt == (600 in last_min)


def test_a_cylinder_added_to_a_rack_is_not_warned_about_the_others(bench):
    first, added = (begin(bench, started=False, schedule_min=each) for each in ("1 600", "1 60"))
    hours = bench.settings.hydrometer.working_hours
    message = set_up_words(bench.cues(), added, first, hours, bench.now())
    assert message.text == "Cylinder 2 is set up. Cylinder 1 is mixed first."
