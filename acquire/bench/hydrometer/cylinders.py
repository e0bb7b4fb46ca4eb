"""Beginning a hydrometer test, and changing how it is set up."""

from collections.abc import Mapping, Sequence
from datetime import datetime, timedelta
from itertools import count

from acquire.bench.bench import Bench
from acquire.bench.hydrometer.defaults import with_defaults
from acquire.bench.time_zero import time_zero_entry
from core.clock import Instant
from core.doubts import AT_THE_BENCH, Concern, accepting
from core.errors import Refused
from core.hydrometer.checks import refuse_impossible
from core.hydrometer.details import BLANK_ROUTES, CONTROL, DETAILS, tidy
from core.hydrometer.procedure import Procedure
from core.hydrometer.run import (
    CYLINDER,
    KIND,
    MARK,
    MIXING,
    SKIPPED,
    SOAK,
    TEMPERATURE,
    TIME_ZERO,
    Run,
)
from core.hydrometer.setup import PRESUMED, WAYS_TO_MASS, Setup, assumed_corrections
from core.journal.records import END, Entry, Source, Value
from core.text import typed

_KEY = Source("key")


def free_cylinder(bench: Bench) -> str:
    in_use = {run.cylinder for run in bench.runs.values()}
    return next(str(number) for number in count(1) if str(number) not in in_use)


def check_setup(procedure: Procedure, details: Mapping[str, Value]) -> Setup:
    return Setup.from_details(procedure, *_texts_and_presumed(details))


def assumed_in(procedure: Procedure, details: Mapping[str, Value]) -> dict[str, float]:
    return assumed_corrections(procedure, *_texts_and_presumed(details))


def _texts_and_presumed(details: Mapping[str, Value]) -> tuple[dict[str, str], dict[str, str]]:
    presumed = {name: v.source.kind for name, v in details.items() if v.source.kind in PRESUMED}
    return {name: value.text for name, value in details.items()}, presumed


def begin(
    bench: Bench,
    sample: str,
    procedure: Procedure,
    given: Mapping[str, Value],
    *,
    cylinder: str | None = "",
    soak_h: str = "",
    started_at: datetime | None = None,
    kept: Sequence[Concern] = (),
) -> Run:
    """Put a new test on the bench. Without `started_at` it waits to be mixed.

    It takes a free cylinder if none is named, and with None it has no cylinder. The operator has
    read the doubts that are `kept`.
    """
    entries = [time_zero_entry(bench, started_at)] if started_at else soak_entries(soak_h)
    with bench.journal.store.writing():
        bench.refresh()  # under the lock, so that two starts cannot take one cylinder
        if cylinder is not None:
            cylinder = typed.label(cylinder, "The cylinder") or free_cylinder(bench)
            _refuse_cylinder_in_use(bench, cylinder)
            entries.append(Entry(CYLINDER, Value(cylinder)))
        details = with_defaults(bench, procedure, given, cylinder or "")
        assumed = check_setup(procedure, details).assumed  # left out, so that no copy has them
        entries += [Entry(n, v, DETAILS[n].unit) for n, v in details.items() if n not in assumed]
        operator = bench.settings.operator
        record = bench.journal.begin_test(sample, KIND, procedure.to_json(), operator, entries)
        if more := bench.weighing_doubts(record, entries) + accepting(record, kept, AT_THE_BENCH):
            record = bench.journal.add(record.id, operator, more)
    return Run(bench.adopt(record))


def soak_entries(soak_h: str) -> list[Entry]:
    if not soak_h.strip():
        return []
    if not 0 < typed.number(soak_h, "The soak") <= 240:
        raise Refused("The soak must be over 0 and at most 240 hours. Leave it empty for none.")
    return [Entry(SOAK, Value(typed.digits(soak_h, "The soak")), "h")]


def _refuse_cylinder_in_use(bench: Bench, cylinder: str) -> None:
    for run in bench.runs.values():
        if run.cylinder.casefold() == cylinder.casefold():
            sample = run.record.sample.name
            raise Refused(f"Cylinder {cylinder} holds {sample}. End that test, or use another.")


def _by_the_clock(bench: Bench, at: Instant | None) -> datetime:
    """A moment by the computer's clock as it stands now, even if that was set meanwhile."""
    now = bench.now()
    return now.utc - timedelta(seconds=now.since(at or now))


def mix(bench: Bench, run: Run, at: Instant | None = None) -> None:
    """Start the mixing countdown; again from the beginning if nothing has been read yet."""
    if run.readings:
        raise Refused("This test has readings. To mix again, abandon it and begin a new one.")
    stale = [
        seen for name in (TIME_ZERO, MARK, TEMPERATURE, SKIPPED) for seen in run.record.named(name)
    ]
    mixing = Entry(
        MIXING, Value(typed.plain(run.method.mixing_s), _KEY, _by_the_clock(bench, at)), "s"
    )
    entries = [seen.voided("mixed again") for seen in stale]
    bench.add(run.record, [*entries, run.record.put(mixing, "mixed again")])


def stop_mixing(bench: Bench, run: Run) -> None:
    """Take back a Space that was meant for another cylinder."""
    bench.add(run.record, [run.record.live[MIXING, ""].voided("not mixed after all")])


def start(bench: Bench, run: Run, at: Instant | None = None) -> None:
    """Set time zero: now, or at a press of Space that could not be stored at once."""
    bench.add(run.record, [time_zero_entry(bench, _by_the_clock(bench, at), _KEY)])


def correct_setup(
    bench: Bench,
    run: Run,
    details: Mapping[str, str | Value],
    reason: str,
    started_at: datetime | None = None,
    kept: Sequence[Concern] = (),
) -> None:
    """Replace the details that differ from the record. An empty one is voided."""
    values = {
        name: given if isinstance(given, Value) else Value(given) for name, given in details.items()
    }
    setup = Setup.from_details(
        run.setup.procedure,
        run.details | {name: value.text for name, value in values.items()},
        {
            name: source
            for name, source in run.presumed.items()
            if values.get(name, Value(run.details[name])).text == run.details[name]
        },
    )
    for reading in run.readings.values():
        refuse_impossible(setup, reading)
    entries = []
    for name, value in values.items():
        standing = run.record.get(name)
        if not value.text.strip():
            if name in run.setup.procedure.defaults():
                raise Refused(f"{DETAILS[name].label} cannot be empty.")
            entries += [standing.voided(reason)] if standing else []
        elif (text := tidy(name, value.text)) != run.details.get(name) or (
            name in run.setup.assumed  # it has been measured, and found to be the usual value
        ):
            value = Value(text, value.source, value.observed_at or bench.now().utc)
            entries.append(
                run.record.put(Entry(name, value, DETAILS[name].unit, reason=reason), reason)
            )
    if started_at:
        first_s = min((line.at_s for line in run.lines(bench.now()) if line.at_s), default=None)
        if first_s is not None and run.elapsed_s(bench.now(), started_at) >= first_s:
            raise Refused("Time zero must come before the first reading.")
        entries.append(run.record.put(time_zero_entry(bench, started_at), reason))
    if not entries:
        raise Refused("Nothing was changed.")
    bench.add(run.record, entries, lambda record: accepting(record, kept, AT_THE_BENCH))


def amend(bench: Bench, run: Run, given: Mapping[str, str], reason: str) -> None:
    """Correct only what is given. A new way to the blank or to the mass voids the old way."""
    gone: set[str] = set()
    if routes := given.keys() & BLANK_ROUTES:
        gone |= {*BLANK_ROUTES}
        if (
            routes != {"zero_correction"}
            or tidy("zero_correction", given["zero_correction"]) == CONTROL
        ):
            gone.add("temperature_rule")
    if any(given.keys() & way for way in WAYS_TO_MASS):
        gone = gone.union(*(way for way in WAYS_TO_MASS if not given.keys() & way))
    details = dict.fromkeys(gone, "") | dict(given)
    if "uncertainty" in given:
        details["uncertainty"] = f"{run.details.get('uncertainty', '')} {given['uncertainty']}"
    correct_setup(bench, run, details, reason)


def reopen(bench: Bench, run: Run) -> None:
    """Put an ended test back on the bench."""
    end = run.record.get(END)
    if end is None:
        raise Refused("This test is on the bench already.")
    entries = [end.voided("reopened")]
    if run.cylinder in ("", *(other.cylinder for other in bench.runs.values())):
        entries.append(run.record.put(Entry(CYLINDER, Value(free_cylinder(bench))), "reopened"))
    bench.add(run.record, entries)
