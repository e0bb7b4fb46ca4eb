"""A test that was read onto paper: its rows are checked one by one, and stored together."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass
from datetime import datetime

from acquire.bench.bench import Bench
from acquire.bench.hydrometer import cylinders, defaults, readings
from acquire.bench.hydrometer.cells import TIME
from acquire.bench.hydrometer.shorthand import in_full, most_decimals
from core.doubts import Concern
from core.errors import Refused
from core.hydrometer import checks
from core.hydrometer.procedure import Procedure
from core.hydrometer.reduction import Row, StoredReading, reduce_reading
from core.hydrometer.run import BLANK, READING, TEMPERATURE, TIME_ZERO, Run
from core.hydrometer.setup import Setup
from core.journal.records import Value
from core.text import typed

Cells = Mapping[str, str]
"""One row of the sheet: its TIME, READING, TEMPERATURE and perhaps BLANK."""


@dataclass(frozen=True)
class PaperSheet:
    bench: Bench
    sample: str
    procedure: Procedure
    given: Mapping[str, Value]
    zero: datetime
    kept: Sequence[Concern]
    """The doubts about the set-up that the operator has confirmed."""

    @property
    def setup(self) -> Setup:
        details = defaults.with_defaults(self.bench, self.procedure, self.given)
        return cylinders.check_setup(self.procedure, details)

    @property
    def elapsed_min(self) -> float:
        return (self.bench.now().utc - self.zero).total_seconds() / 60

    def minutes(self, text: str) -> float:
        """Since time zero. With a day in it, such as `today 9:05`, the text is a clock time."""
        if any(map(str.isalpha, text)) or text.count("-") == 2:
            when = typed.moment(text, self.bench.now().utc, "The time")
            minutes = (when - self.zero).total_seconds() / 60
        else:
            minutes = typed.duration_s(text, "The time") / 60
        if (minutes := round(minutes, 4)) <= 0:
            raise Refused("The time must be after time zero. Give it in minutes, such as 4.")
        if minutes > self.elapsed_min:
            raise Refused(f"The time {text} has not come yet. Check it, and check time zero.")
        return minutes

    def tidy(self, name: str, text: str) -> str:
        """One cell as it will be stored; refused if it is impossible."""
        hydrometer = self.procedure.hydrometer
        if name == TIME:
            return typed.plain(self.minutes(text))
        if name == TEMPERATURE:
            checks.refuse_temperature(float(digits := typed.digits(text, "The temperature")))
        elif name == BLANK:
            checks.refuse_blank(hydrometer, float(digits := in_full(hydrometer, text, "The blank")))
        else:
            hydrometer.refuse_reading(float(digits := in_full(hydrometer, text, "The reading")))
        typed.refuse_extra_decimals(digits, most_decimals(hydrometer, name), "The value")
        return digits

    def review(self, cells: Cells, earlier: Sequence[Row]) -> tuple[Row, list[str]]:
        """The row worked out, with its doubts and notes after the rows above it."""
        setup, minutes = self.setup, self.minutes(cells[TIME])
        if earlier and minutes <= earlier[-1].given.minutes:
            raise Refused("The time must be later than that of the reading above it.")
        given = StoredReading(
            minutes,
            float(self.tidy(READING, cells[READING])),
            float(self.tidy(TEMPERATURE, cells[TEMPERATURE])),
            blank_reading=float(self.tidy(BLANK, cells[BLANK])) if BLANK in cells else None,
            slot=typed.plain(minutes),
        )
        checks.refuse_impossible(setup, given)
        row = reduce_reading(setup, given)
        return row, list(checks.doubts_about_row(setup, row, earlier))

    def to_come_min(self, last_min: float) -> list[float]:
        """The times of the schedule that are still ahead."""
        # A last reading taken a little early is no reason to wait for it again.
        from_min = max(self.elapsed_min, 1.1 * last_min)
        return [minutes for minutes in self.setup.schedule_min if minutes > from_min]

    def stored_already(self) -> bool:
        sample = self.bench.journal.find_sample(self.sample)
        tests = self.bench.journal.tests_of(sample) if sample else []
        zeros = (each.get(TIME_ZERO) for each in tests if each.status != "abandoned")
        return any(zero and zero.observed_at == self.zero for zero in zeros)

    def store(self, rows: Sequence[Cells], kept: Collection[Concern], *, over: bool = False) -> Run:
        """All of it or none. Unless it is `over`, it stays on the Bench for any reading to come."""
        bench, before = self.bench, set(self.bench.runs)
        times = [self.minutes(cells[TIME]) for cells in rows]
        to_come = [] if over else self.to_come_min(times[-1])
        schedule = Value(" ".join(map(typed.plain, times + to_come)))
        details = defaults.with_defaults(bench, self.procedure, self.given)
        # The number that it gets on the Bench must not bring the area of that measured cylinder.
        area = {defaults.AREA: details[defaults.AREA]} if defaults.AREA in details else {}
        given = {**self.given, **area, "schedule_min": schedule}
        try:
            with bench.journal.store.writing():
                run = cylinders.begin(
                    bench,
                    self.sample,
                    self.procedure,
                    given,
                    cylinder="" if to_come else None,
                    started_at=self.zero,
                    kept=self.kept,
                )
                for cells, minutes in zip(rows, times, strict=True):
                    run = self._save(run, cells, minutes, kept)
                return run if to_come else Run(bench.end(run.record, "finished"))
        except BaseException:
            bench.runs = {at: run for at, run in bench.runs.items() if at in before}
            raise

    def _save(self, run: Run, cells: Cells, minutes: float, kept: Collection[Concern]) -> Run:
        tidied = {name: self.tidy(name, text) for name, text in cells.items()}
        blank = {BLANK: Value(tidied[BLANK])} if BLANK in tidied else {}
        draft = readings.Draft(
            typed.plain(minutes), minutes * 60, tidied[READING], Value(tidied[TEMPERATURE]), blank
        )
        concerns = readings.review(self.bench, run, draft)
        return readings.save(
            self.bench,
            run,
            draft,
            kept=[each for each in concerns if each in kept],
            unseen=[each for each in concerns if each not in kept],
        )
