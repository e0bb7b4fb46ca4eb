"""Linear shrinkage: how much a bar of soil at its liquid limit shortens as it dries."""

from collections.abc import Iterator, Mapping, Sequence
from statistics import fmean

from core.doubts import Concern
from core.text.display import cell
from core.text.units import MM
from core.worksheets import preparation
from core.worksheets.detail import Detail
from core.worksheets.draft import Draft, Row
from core.worksheets.quantities import between, count, present
from core.worksheets.sheet import Impossible, Sheet
from core.worksheets.worksheet import Heading, Results, Step, Worksheet

INITIAL, DRIED = "initial_length_mm", "dry_length_mm"
_MOULD = Detail(INITIAL, "Mould length, mm", "140", "inside the mould", parse=between(10, 1000))


def steps(sheet: Sheet) -> Iterator[Step]:
    planned = int(sheet.text("bars"))
    further = sheet.next_trial(planned)
    for slot in (*sheet.trials(planned), further):
        if sheet.text(INITIAL, slot):
            prompt = f"Type the length of bar {slot} before it was dried"
            yield Step(INITIAL, slot, f"Bar {slot}, wet", prompt, "mm", "keyboard")
        prompt = f"Type the mean length of bar {slot}, oven-dried and cooled"
        yield Step(DRIED, slot, f"Bar {slot}, dry", prompt, "mm", "keyboard", slot == further)


def _bar(sheet: Sheet, slot: str) -> dict[str, float] | None:
    own_mm = sheet.within(INITIAL, slot, "The initial length", 10, 1000, unit="mm")
    initial_mm = own_mm or float(sheet.text(INITIAL))
    if (dry_mm := sheet.within(DRIED, slot, "The dry length", 1, 1000, unit="mm")) is None:
        return None
    if dry_mm > initial_mm:
        why = f"The dry bar, {dry_mm:g} mm, is longer than its mould, {initial_mm:g} mm."
        raise Impossible((DRIED, slot), why)
    shrinkage_pct = 100 * (1 - dry_mm / initial_mm)
    return {INITIAL: initial_mm, DRIED: dry_mm, "linear_shrinkage_pct": shrinkage_pct}


def reduce(sheet: Sheet) -> Results:
    bars = {slot: bar for slot in sheet.trials() if (bar := _bar(sheet, slot))}
    found = {slot: bar["linear_shrinkage_pct"] for slot, bar in bars.items()}
    mean_pct = fmean(found.values()) if found else None
    warnings = [
        Concern(
            f"Bar {slot} shrank by {percent:.0f} %, which is more than a clay does. Check its "
            "length, and that of the mould.",
            "unusual-shrinkage",
            DRIED,
            slot,
        )
        for slot, percent in found.items()
        if percent > sheet.limits["most_pct"]
    ]
    least, most = min(found.values(), default=0), max(found.values(), default=0)
    if most - least > sheet.limits["spread"]:
        words = f"The bars disagree: from {least:.1f} to {most:.1f} %."
        warnings.append(Concern(words, "bars-disagree"))
    words = f"Linear shrinkage {cell(mean_pct, 0)} % ({cell(mean_pct, 2)})."
    results = Results(
        facts={"bars": list(bars.values()), "linear_shrinkage_pct": mean_pct},
        header=("Bar", "Wet mm", "Dry mm", "Shrinkage %"),
        rows=[(slot, *(cell(each, 1) for each in bar.values())) for slot, bar in bars.items()],
        summary=[words if found else "No linear shrinkage yet."],
        warnings=warnings,
        notes={(DRIED, slot): f"{cell(percent, 1)} %" for slot, percent in found.items()},
        gives=present(linear_shrinkage_pct=mean_pct),
    )
    return preparation.added_to(results, sheet)


def read(draft: Draft, rows: Sequence[Row], flags: Mapping[str, str]) -> None:
    draft.put_flags(flags)
    for number, row in enumerate(rows, start=1):
        draft.put_row(str(number), row, INITIAL, DRIED)
    if INITIAL not in flags and any(INITIAL not in row.cells for row in rows):
        draft.warnings.append(
            f"The mould is taken as {_MOULD.default} mm long. If not, give --initial-length-mm."
        )


WORKSHEET = Worksheet(
    kind="linear-shrinkage",
    title="Linear shrinkage",
    details=(
        _MOULD,
        Detail("bars", "Bars", "1", "+ adds more later", parse=count),
        *preparation.DETAILS,
    ),
    limits={"spread": 2, "most_pct": 35},
    steps=steps,
    reduce=reduce,
    file_help="Linear shrinkage from the columns initial_length_mm and dry_length_mm.",
    headings=(
        Heading(
            INITIAL,
            ("initiallength", "originallength", "wetlength", "mouldlength", "moldlength", "l0"),
            "number",
            False,
            units=MM,
        ),
        Heading(
            DRIED,
            ("drylength", "driedlength", "ovendrylength", "ovendriedlength", "finallength", "ld"),
            "number",
            units=MM,
        ),
    ),
    read=read,
    flags=(_MOULD.flag("MM", "The mould's length, if no column gives it."), *preparation.FLAGS),
)
