"""When to mix the cylinders that wait, around those that are running."""

from collections.abc import Iterable, Sequence
from datetime import datetime, timedelta
from functools import lru_cache
from math import inf

from core.clock import Instant
from core.hydrometer import stagger
from core.hydrometer.cues import Call, Cue
from core.hydrometer.hours import WorkingHours
from core.hydrometer.run import Run
from core.hydrometer.stagger import Busy, Span
from core.text.display import local_time, span_in_words

SLACK_S = 15.0
"""A start may be this late, and the plan still holds."""
_SPARE_S = 5.0  # an overlap that only eats into the time to lower the hydrometer
_MOVED_S = 10.0
_TURN_AHEAD_S = 20.0
_SEARCH_DAYS = 8

_plan_starts = lru_cache(maxsize=1)(stagger.plan_starts)  # an idle bench asks the same again


def busy_of(run: Run) -> Busy:
    return stagger.busy_spans(run.method, run.setup.schedule_min)


def _zero_s(cue: Cue, now: Instant) -> float | None:
    """Time zero in seconds from now, for a test that has been mixed or is being."""
    if cue.run.started:
        return -cue.run.elapsed_s(now)
    return max(cue.seconds or 0, 0) if cue.call in (Call.MIXING, Call.SET_DOWN) else None


def starts_in_s(cue: Cue) -> float:
    """Time zero in seconds from now, for a test that has not started, if the plan is kept."""
    mixing_s = 0 if cue.call in (Call.MIXING, Call.SET_DOWN) else cue.run.method.mixing_s
    return max(cue.seconds or 0, 0) + mixing_s


def taken_spans(cues: Iterable[Cue], now: Instant) -> list[Span]:
    """When the running tests will need the operator, in seconds from now."""
    spans = []
    for cue in cues:
        if (zero_s := _zero_s(cue, now)) is not None:
            to_come = [
                line.due_s / 60
                for line in cue.run.lines(now)
                if line.due_s and line.state in ("next", "waiting")
            ]
            for start, end in stagger.busy_spans(cue.run.method, to_come):
                if zero_s + end > 0:
                    spans.append((zero_s + start, zero_s + end))
    return spans


def would_clash(cues: Sequence[Cue], run: Run, now: Instant) -> bool:
    """Whether mixing this test now would leave two things to do at once."""
    taken = taken_spans((cue for cue in cues if cue.run.id != run.id), now)
    return stagger.clashes(busy_of(run), run.method.mixing_s, taken, spare_s=_SPARE_S)


def with_slack(spans: Iterable[Span], slack_s: float = SLACK_S) -> Busy:
    return tuple((start, end + slack_s) for start, end in spans)


class StartPlan:
    """Stands for as long as it can still be kept, and is then made again."""

    def __init__(self) -> None:
        self.moved: list[str] = []
        """Sentences about turns that a new plan has put off. Whoever shows them clears this."""
        self._rack: Sequence[object] = ()
        self._made: Instant | None = None
        self._mix_in_s: dict[str, float] = {}

    def apply(self, cues: list[Cue], now: Instant) -> list[Cue]:
        """The cues, with each test that waits told when its turn comes."""
        waiting = [cue.run for cue in cues if cue.call.to_mix]
        if not waiting or len(cues) == 1:
            self._mix_in_s = {}
            return cues
        age_s = now.since(self._made or now)
        left_s = {run_id: mix_s - age_s for run_id, mix_s in self._mix_in_s.items()}
        rack = [(c.run.id, c.call.to_mix, c.run.started, c.run.setup.schedule_min) for c in cues]
        if not all(left_s.get(run.id, -inf) >= -SLACK_S for run in waiting) or (
            rack != self._rack and not _still_fits(waiting, left_s, cues, now)
        ):
            self._made, self._mix_in_s, age_s = now, _plan(waiting, cues, now), 0
            self._say_moved(waiting, left_s, now, joined=len(cues) > len(self._rack))
        self._rack = rack
        return [self._turn(cue, age_s) if cue.call.to_mix else cue for cue in cues]

    def _say_moved(
        self, waiting: Sequence[Run], was_s: dict[str, float], now: Instant, *, joined: bool
    ) -> None:
        if any(run.id not in was_s for run in waiting):
            return  # the rack is still being set up
        for run in waiting:
            if (later_s := self._mix_in_s[run.id] - was_s[run.id]) > _MOVED_S:
                when = local_time(now.after(self._mix_in_s[run.id]).utc, now.utc)
                why = "Another test has joined the rack" if joined else "A start was not on time"
                self.moved = [
                    f"{why}, so the plan has changed. Cylinder {run.cylinder} "
                    f"is now mixed at {when}, {span_in_words(later_s)} later."
                ]
                return

    def _turn(self, cue: Cue, age_s: float) -> Cue:
        mix_in_s = self._mix_in_s.get(cue.run.id, 0)
        if mix_in_s <= 0:
            return cue
        left_s = mix_in_s - age_s
        return Cue(cue.run, Call.TURN if left_s <= _TURN_AHEAD_S else Call.QUEUED, left_s)


def _still_fits(
    waiting: Sequence[Run], mix_in_s: dict[str, float], cues: Sequence[Cue], now: Instant
) -> bool:
    taken = taken_spans(cues, now)
    return not any(
        stagger.clashes(busy_of(run), mix_in_s[run.id] + run.method.mixing_s, taken, _SPARE_S)
        for run in waiting
    )


def _plan(waiting: Sequence[Run], cues: Sequence[Cue], now: Instant) -> dict[str, float]:
    # The planner's steps are lined up with the latest start, whose gaps are the tightest.
    zeros_s = [zero_s for cue in cues if (zero_s := _zero_s(cue, now)) is not None]
    back_s = round(-max(zeros_s, default=0), 3) % stagger.STEP_S
    taken = tuple(
        (round(start + back_s, 3), round(end + back_s, 3)) for start, end in taken_spans(cues, now)
    )
    starts_s = _plan_starts(tuple(with_slack(busy_of(run)) for run in waiting), taken)
    return {
        run.id: zero_s - back_s - run.method.mixing_s
        for run, zero_s in zip(waiting, starts_s, strict=True)
    }


def needs_someone_outside(hours: WorkingHours, test: tuple[float, Busy], now: datetime) -> bool:
    zero_s, busy = test
    return bool(hours.outside(now + timedelta(seconds=zero_s + at_s) for at_s in _moments_s(busy)))


def hours_warning(
    hours: WorkingHours, tests: Sequence[tuple[float, Busy]], taken: Sequence[Span], now: datetime
) -> tuple[str, datetime | None]:
    """For tests with their time zeros in seconds from now: a warning if anyone would have to be
    there out of hours, and a first time zero that avoids it.
    """
    moments_s = sorted({zero_s + at_s for zero_s, busy in tests for at_s in _moments_s(busy)})

    def outside(delay_s: float) -> list[datetime]:
        return hours.outside(now + timedelta(seconds=delay_s + at_s) for at_s in moments_s)

    if not (late := outside(0)):
        return "", None
    warning = f"Some of the work falls outside working hours ({hours.words}), "
    warning += f"from {local_time(late[0], now)[:-3]}."
    first_s = min(zero_s for zero_s, _ in tests)
    to_round_s = -(now.timestamp() + first_s) % 300
    for delay_s in (to_round_s + 300 * step for step in range(_SEARCH_DAYS * 288)):
        ends = [now + timedelta(seconds=delay_s + at_s) for at_s in (moments_s[0], moments_s[-1])]
        if hours.outside(ends) or outside(delay_s):
            continue
        if not any(stagger.clashes(busy, zero_s + delay_s, taken) for zero_s, busy in tests):
            better = now + timedelta(seconds=round(first_s + delay_s, 6))
            clock = "the first clock" if tests[1:] else "the clock"
            when = local_time(better, now)[:-3]
            return f"{warning} To avoid that, start {clock} at {when}.", better
    return f"{warning} No start within a week avoids that: change the schedule.", None


def _moments_s(busy: Busy) -> list[float]:
    return [0.0, *(end - stagger.AFTER_READING_S for _, end in busy[1:])]
