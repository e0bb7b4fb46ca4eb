"""What the Bench says once a test or a rack has been set up."""

from collections.abc import Sequence

from acquire.bench.message import Message
from core.clock import Instant
from core.hydrometer import start_plan
from core.hydrometer.cues import Call, Cue
from core.hydrometer.hours import WorkingHours
from core.hydrometer.run import Run

_TOO_MANY_TO_NAME = 4
_AND_R = "and r shows the whole plan."
BEFORE_MIXING = ("is mixed first.", "times of the readings.", _AND_R)
"""The endings of the sentences that stop being true when the mixing begins."""


def set_up_words(
    cues: Sequence[Cue], run: Run | None, first: Run, hours: WorkingHours | None, now: Instant
) -> Message:
    """About `run`, or with None about the whole rack. `first` is the next to be mixed."""
    waiting = [
        cue
        for cue in cues
        if (cue.call.to_mix or cue.call is Call.SOAKING) and (run is None or cue.run.id == run.id)
    ]
    if hours and (warning := _out_of_hours(waiting, cues, hours, now)):
        return Message("The rack is set up. " * (run is None) + warning, doubt=True)
    if run is None:
        return Message(f"The rack is set up. A sound calls each cylinder's turn, {_AND_R}")
    if first.id != run.id:
        return Message(
            f"Cylinder {run.cylinder} is set up. Cylinder {first.cylinder} is mixed first."
        )
    return Message("" if run.started else "Below are the clock times of the readings.")


def _out_of_hours(
    waiting: Sequence[Cue], cues: Sequence[Cue], hours: WorkingHours, now: Instant
) -> str:
    tests = [(start_plan.starts_in_s(cue), start_plan.busy_of(cue.run)) for cue in waiting]
    late = [
        cue.run.cylinder
        for cue, test in zip(waiting, tests, strict=True)
        if start_plan.needs_someone_outside(hours, test, now.utc)
    ]
    if not late:
        return ""
    warning = start_plan.hours_warning(hours, tests, start_plan.taken_spans(cues, now), now.utc)[0]
    which = f"Cylinder{'s' * (len(late) > 1)} {', '.join(late)}: "
    return which * (len(late) < min(len(cues), _TOO_MANY_TO_NAME)) + warning
