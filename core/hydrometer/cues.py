"""What a cylinder needs from the operator now. Derived from the record, so a restart loses none."""

from collections.abc import Sequence
from dataclasses import dataclass
from enum import Enum

from core.clock import Instant
from core.hydrometer.run import MIXING, SOAK, Line, Run

OVERDUE_AFTER_S = 15


class Call(Enum):
    COMPLETE = "All readings are in"
    SOAKING = "Soaking"
    WAIT = "Leave the cylinder still"
    QUEUED = "Wait for its turn to mix"
    READY = "Ready to mix"
    SOAKED = "Soaked: ready to mix"
    TURN = "Get ready to mix"
    MARKED = "Type the reading"
    MIXING = "Mix: end over end"
    OVERDUE = "OVERDUE: read the hydrometer"
    LOWER = "Lower the hydrometer now"
    STAND_BY = "Get ready to read"
    SET_DOWN = "Set the cylinder down"
    READ = "READ NOW"

    @property
    def pressing(self) -> bool:
        """The operator should be at this cylinder now."""
        return self in (Call.MARKED, Call.MIXING, Call.SET_DOWN) or self.to_read

    @property
    def to_read(self) -> bool:
        return self in (Call.LOWER, Call.STAND_BY, Call.READ, Call.OVERDUE)

    @property
    def to_mix(self) -> bool:
        return self in (Call.QUEUED, Call.READY, Call.SOAKED, Call.TURN)

    @property
    def rings(self) -> bool:
        return self in (Call.SOAKED, Call.TURN, Call.SET_DOWN) or self.to_read


@dataclass(frozen=True)
class Cue:
    run: Run
    call: Call
    seconds: float | None = None
    """Until the moment in question; negative once it has passed."""
    line: Line | None = None

    @property
    def key(self) -> tuple[str, Call, str]:
        """The same for as long as the cue stands."""
        return self.run.id, self.call, self.line.slot if self.line else ""

    @property
    def spoken(self) -> str:
        return f"Cylinder {self.run.cylinder}. {self.call.value.lower()}"

    @property
    def rank(self) -> tuple[int, float]:
        """Its place in the queue, the lowest first."""
        left_s = self.seconds or 0.0
        if self.call in (Call.MIXING, Call.SET_DOWN):  # both hands are on the cylinder
            return 0, left_s
        if self.call.to_read and self.line and self.line.due_s:
            # A second moves D by 1 / (2 t), so lateness matters most to the youngest test.
            return 1, self.line.due_s - min(left_s, 0)
        if self.call is Call.MARKED:
            return 2, 0
        if self.call is Call.COMPLETE:
            return 4, 0
        return 3, left_s - self.run.method.lead_s * (self.call is Call.WAIT)


def stays_in(run: Run, line: Line) -> bool:
    """Whether the hydrometer is still in from the reading before this one."""
    first_s = min(run.planned_s.values())
    return first_s < (line.due_s or 0) <= run.method.left_in_until_min * 60


def cue_for(run: Run, now: Instant) -> Cue:
    if not run.started:
        return _before_start(run, now)
    lines, elapsed_s = run.lines(now), run.elapsed_s(now)
    waiting = Cue(run, Call.COMPLETE)
    for line in lines:
        if line.state == "next" and line.due_s is not None:
            left_s = line.due_s - elapsed_s
            call = _call(left_s, run.method.lead_s)
            call = Call.STAND_BY if call is Call.LOWER and stays_in(run, line) else call
            waiting = Cue(run, call, left_s, line)
    marked = [line for line in lines if line.state == "marked"]
    if marked and not waiting.call.pressing:
        return Cue(run, Call.MARKED, waiting.seconds, marked[-1])
    return waiting


def _call(left_s: float, lead_s: float) -> Call:
    if left_s > lead_s:
        return Call.WAIT
    if left_s > 0:
        return Call.LOWER
    return Call.READ if left_s > -OVERDUE_AFTER_S else Call.OVERDUE


def _before_start(run: Run, now: Instant) -> Cue:
    if mixing := run.record.get(MIXING):
        left_s = run.observed_s(mixing) + float(mixing.value) - run.elapsed_s(now)
        return Cue(run, Call.MIXING if left_s > 0 else Call.SET_DOWN, left_s)
    if soak := run.record.get(SOAK):
        left_s = run.observed_s(soak) + float(soak.value) * 3600 - run.elapsed_s(now)
        return Cue(run, Call.SOAKING, left_s) if left_s > 0 else Cue(run, Call.SOAKED)
    return Cue(run, Call.READY)


def quiet_for_s(cues: Sequence[Cue]) -> float:
    """How long until the first countdown shows another second, or any cue may become another."""
    waits_s = [1.0]
    for cue in cues:
        if cue.seconds is not None:
            near = cue.call is not Call.WAIT or cue.seconds <= cue.run.method.lead_s + 1
            # Cues change on whole seconds of their countdown, but a lapse can fall on a half.
            step_s = 0.5 if cue.call.to_read else 1.0
            waits_s += [cue.seconds % step_s or step_s] * (near or cue is cues[0])
    return min(waits_s)
