"""A hydrometer test as its record tells it."""

from dataclasses import dataclass
from datetime import datetime, timedelta
from functools import cached_property
from typing import Any

from core.clock import Instant
from core.doubts import Concern, Doubt, doubts_of, noticed, unanswered
from core.hydrometer import run_doubts, schedule
from core.hydrometer.details import DETAILS
from core.hydrometer.procedure import Procedure
from core.hydrometer.reduction import BLANK as BLANK
from core.hydrometer.reduction import OWN_CT as OWN_CT
from core.hydrometer.reduction import OWN_ZERO as OWN_ZERO
from core.hydrometer.reduction import READING as READING
from core.hydrometer.reduction import TEMPERATURE as TEMPERATURE
from core.hydrometer.reduction import Reading, Row, StoredReading
from core.hydrometer.results import CLAY_MM, Results, reduce_readings
from core.hydrometer.setup import PRESUMED, Setup
from core.journal.records import Observation, Record
from core.journal.timeline import Timeline
from core.text.display import local_time, stopwatch
from core.text.typed import plain

KIND = "hydrometer"

# Observations of the whole test, beside those in DETAILS.
CYLINDER, SOAK, MIXING, TIME_ZERO, CLOCK = "cylinder", "soak", "mixing", "time_zero", "clock"
# Observations of one reading. Their slot is the planned minutes, or `extra 1`, `extra 2`...
MARK, SKIPPED = "mark", "skipped"
OWN_CORRECTIONS = (OWN_ZERO, BLANK, OWN_CT)
"""Named as in Reading."""
LOG = "temperature_log"
_ROUGH_BEYOND_S = 2 * 3600


@dataclass(frozen=True)
class Line:
    """One line of the sheet: a reading that is planned, taken, or both."""

    slot: str
    due_s: float | None
    """None for an extra reading."""
    state: str
    """read, marked, skipped, missed, next or waiting."""
    at_s: float | None = None
    row: Row | None = None
    warnings: tuple[str, ...] = ()

    @property
    def name(self) -> str:
        if self.due_s is None:
            return "extra"
        return f"{self.due_s:.0f} s" if self.due_s < 60 else f"{self.slot} min"

    @property
    def title(self) -> str:
        return f"{self.name} reading"

    @property
    def late(self) -> bool:
        if self.due_s is None or self.at_s is None:
            return False
        return self.at_s > self.due_s and not schedule.on_cue(self.due_s, self.at_s)


class Run:
    """Never changes: each addition to the record makes a new Run."""

    def __init__(self, record: Record) -> None:
        self.record = record
        self.id = record.id
        self.timeline = Timeline(record)
        self.details = {name: seen.value for name in DETAILS if (seen := record.get(name))}
        sources = {name: record.live[name, ""].source.kind for name in self.details}
        self.presumed = {name: kind for name, kind in sources.items() if kind in PRESUMED}
        self.setup = Setup.from_details(
            Procedure.from_json(record.procedure), self.details, self.presumed
        )
        self.method = self.setup.procedure.method
        zero = record.get(TIME_ZERO)
        self._zero_s = self.timeline.observed_s(zero) if zero else 0.0
        self.started = zero is not None

    @property
    def cylinder(self) -> str:
        seen = self.record.get(CYLINDER)
        return seen.value if seen else ""

    @property
    def title(self) -> str:
        name = self.record.sample.name
        return f"Cylinder {self.cylinder} · {name}" if self.cylinder else name  # a file has none

    def elapsed_s(self, now: Instant, when: datetime | None = None) -> float:
        """Seconds from time zero to `when`, or to now. Before the start, only differences count."""
        return self.timeline.seconds(when or now.utc, now) - self._zero_s

    def observed_s(self, seen: Observation) -> float:
        return self.timeline.observed_s(seen) - self._zero_s

    def clock_time(self, elapsed_s: float, now: Instant) -> datetime:
        return self.timeline.clock_time(self._zero_s + elapsed_s, now)

    def number(self, name: str, slot: str) -> float | None:
        seen = self.record.get(name, slot)
        return float(seen.value) if seen else None

    @cached_property
    def readings(self) -> dict[str, Reading]:
        """By slot, in order of time."""
        return {
            seen.slot: StoredReading(
                round(self.observed_s(seen), 6) / 60,
                float(seen.value),
                float(self.record.live[TEMPERATURE, seen.slot].value),
                zero_correction=(zero := self.number(OWN_ZERO, seen.slot)),
                blank_reading=(blank := self.number(BLANK, seen.slot)),
                temperature_correction=self.number(OWN_CT, seen.slot),
                blank_to_come=self.setup.needs_blanks and zero is None and blank is None,
                slot=seen.slot,
            )
            for seen in sorted(self.record.named(READING), key=self.observed_s)
        }

    @cached_property
    def results(self) -> Results:
        return reduce_readings(self.setup, self.readings.values(), self.logged)

    @cached_property
    def rows(self) -> dict[str, Row]:
        """The reduced readings by slot, in order of time."""
        return dict(zip(self.readings, self.results.rows, strict=True))

    @cached_property
    def logged(self) -> list[tuple[float, float]]:
        """The probe between readings: minutes and °C."""
        return [(self.observed_s(seen) / 60, float(seen.value)) for seen in self.record.named(LOG)]

    @cached_property
    def planned_s(self) -> dict[str, float]:
        return {plain(minutes): minutes * 60 for minutes in self.setup.schedule_min}

    @cached_property
    def turns_s(self) -> dict[str, tuple[float, float]]:
        """When each planned reading's turn opens and closes."""
        planned, lead_s = self.planned_s, self.method.lead_s
        closes = schedule.closing_times_s(list(planned.values()), lead_s)
        return {
            slot: (schedule.opening_time_s(due_s, lead_s), closes_s)
            for (slot, due_s), closes_s in zip(planned.items(), closes, strict=True)
        }

    def new_extra_slot(self) -> str:
        used = {seen.slot for seen in self.record.history if seen.slot.startswith("extra")}
        return f"extra {len(used) + 1}"

    @cached_property
    def _settled(self) -> dict[str, Line]:
        """The lines that the passing of time does not change."""
        planned = self.planned_s
        lines = {
            seen.slot: Line(seen.slot, planned[seen.slot], "skipped")
            for seen in self.record.named(SKIPPED)
            if seen.slot in planned
        }
        for seen in self.record.named(MARK):
            lines[seen.slot] = Line(
                seen.slot, planned.get(seen.slot), "marked", self.observed_s(seen)
            )
        for (slot, row), texts in zip(self.rows.items(), self.results.row_warnings, strict=True):
            lines[slot] = Line(slot, planned.get(slot), "read", row.given.minutes * 60, row, texts)
        return lines

    def lines(self, now: Instant) -> list[Line]:
        """The whole sheet, in order of time."""
        lines = dict(self._settled)
        running = self.record.status == "running"
        elapsed_s = self.elapsed_s(now) if self.started else 0.0
        # An extra reading in a planned one's turn, as a move can leave, stands for it.
        extras_s = [
            line.at_s for line in lines.values() if line.row and line.at_s and not line.due_s
        ]
        upcoming = "next"
        for slot, due_s in self.planned_s.items():
            opens_s, closes_s = self.turns_s[slot]
            if slot in lines or any(opens_s <= at_s < closes_s for at_s in extras_s):
                continue
            if elapsed_s >= closes_s or not running:
                lines[slot] = Line(slot, due_s, "missed")
            else:
                lines[slot], upcoming = Line(slot, due_s, upcoming), "waiting"
        return sorted(lines.values(), key=lambda line: line.at_s or line.due_s or 0)

    def line(self, slot: str, now: Instant) -> Line | None:
        return next((line for line in self.lines(now) if line.slot == slot), None)

    def next_line(self, now: Instant) -> Line | None:
        return next((line for line in self.lines(now) if line.state == "next"), None)

    def outlook(self, now: Instant) -> str:
        """When the run is expected to reach clay, while that is still ahead."""
        minutes = self.results.clay_in_hand_min
        if minutes is None or self.record.status != "running" or self.method.by_texture:
            return ""
        if self.elapsed_s(now) >= minutes * 60:
            return f"The next reading should reach {CLAY_MM} mm (clay)."
        reached = self.clock_time(minutes * 60, now).astimezone()
        if minutes * 60 - self.elapsed_s(now) > _ROUGH_BEYOND_S:  # each reading still moves it
            reached = reached.replace(minute=0) + timedelta(hours=1)
        when = local_time(reached, now.utc)[:-3]
        today = " today" * (" " not in when)  # or it could be taken for an elapsed time
        return f"From about {when}{today}, readings will reach {CLAY_MM} mm (clay)."

    def clock_warnings(self) -> list[str]:
        warnings = [
            f"By {local_time(step.noticed_at)} the computer's clock had been set "
            f"{'forward' if step.seconds > 0 else 'back'} by {stopwatch(step.seconds)}. "
            "Elapsed times follow the steady timer instead."
            for step in self.timeline.steps
        ]
        if self.timeline.ran_backwards:
            words = (
                "The computer's clock ran backwards over a restart, so later elapsed times are "
                "uncertain. Set the clock, and check them against a watch."
            )
            warnings.append(Concern(words, "clock-ran-backwards"))
        if any(seen.id in self.timeline.on_another_clock for seen in self.record.named(READING)):
            words = (
                "The clock of one computer was set during this test, and a reading was then timed "
                "on another. Its time is right only if the two clocks now agree. Check it."
            )
            warnings.append(Concern(words, "two-clocks"))
        return warnings

    @cached_property
    def _raised(self) -> list[str]:
        """The warnings that the passing of time does not change, accepted ones among them."""
        record, readings = self.record, list(self.readings.values())
        raised = [*self.results.warnings, *noticed(record), *self.clock_warnings()]
        raised += run_doubts.left_suspect(record, self.setup, self.results.rows)
        raised += run_doubts.blanks_to_come(record, readings)
        if zero := record.get(TIME_ZERO):
            raised += run_doubts.about_the_start(zero, readings)
            if (mixing := record.get(MIXING)) and zero.source.kind == "key":
                mixed_s = -self.observed_s(mixing)
                raised += run_doubts.about_the_mixing(mixed_s, float(mixing.value), TIME_ZERO)
        last_s = max((line.at_s or 0 for line in self._settled.values()), default=0)
        for line in self._settled.values():  # the newest mark is only waiting for its number
            if line.state == "marked" and (record.status != "running" or line.at_s != last_s):
                raised.append(run_doubts.number_missing(line.title, line.slot))
        return raised

    @cached_property
    def doubts(self) -> list[Doubt]:
        """Open and accepted."""
        return doubts_of(self.record, self._raised, self.place_of)

    @property
    def standing_warnings(self) -> list[str]:
        """Notes and open doubts, without the readings that were missed or skipped."""
        return unanswered(self.record, self._raised)

    def place_of(self, name: str, slot: str) -> str:
        if not slot:
            return DETAILS[name].label if name in DETAILS else name.replace("_", " ").capitalize()
        title = Line(slot, self.planned_s.get(slot), "").title
        return title if name == READING else f"{title}, {name.replace('_', ' ')}"

    def warnings(self, now: Instant) -> list[str]:
        gaps = [
            f"The {line.title} was {'marked, but has no number' if line.at_s else line.state}."
            for line in self.lines(now)
            if line.state in ("missed", "skipped", "marked")
        ]
        return self.standing_warnings + [each for each in gaps if each not in self._raised]

    def to_json(self, now: Instant) -> dict[str, Any]:
        zero = self.record.get(TIME_ZERO)
        return {
            "cylinder": self.cylinder,
            "started_at": zero.observed_at.isoformat() if zero else None,
            **self.results.to_json(),
            "clay_expected_min": self.results.clay_in_hand_min,
            "warnings": self.warnings(now),
        }
