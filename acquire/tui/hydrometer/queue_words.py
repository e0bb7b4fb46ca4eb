"""A cylinder's place in the queue, in words."""

from core.clock import Instant
from core.hydrometer.cues import Call, Cue
from core.text.display import local_time, stopwatch


def next_task(cue: Cue) -> str:
    if cue.call is Call.WAIT and cue.line:
        return cue.line.title
    if cue.call is Call.MARKED:
        return "Read, and not saved yet"
    return "Mix" if cue.call is Call.QUEUED else cue.call.value.partition(": read")[0]


def time_left(cue: Cue) -> str:
    if cue.call in (Call.MARKED, Call.COMPLETE):
        return ""
    return stopwatch(cue.seconds) if cue.seconds and cue.seconds > 0 else "now"


def next_cylinder_words(cues: list[Cue], selected: Cue, now: Instant) -> str:
    others = [cue for cue in cues if cue is not selected]
    if not others:
        return ""
    soonest = others[0]
    if soonest.seconds is None or soonest.seconds < 0:
        return f"Then cylinder {soonest.run.cylinder}"
    when = local_time(now.after(soonest.seconds).utc, now.utc)
    return f"Then cylinder {soonest.run.cylinder} at {when}"
