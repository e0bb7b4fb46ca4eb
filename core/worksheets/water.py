"""A water content that a worksheet needs: from tins, or given as a number."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from statistics import fmean

from core.errors import Refused
from core.text.units import PERCENT
from core.worksheets import tins
from core.worksheets.draft import Draft, Row
from core.worksheets.quantities import fraction_doubts
from core.worksheets.sheet import Sheet
from core.worksheets.tins import DRY, TARE, TIN, WET, Tin
from core.worksheets.worksheet import Heading, Step

WATER = "water_content_pct"
_WORDS = ("watercontent", "moisturecontent", "moisture", "water", "w", "mc", "wc", "watercontentw")


def headings(*, required: bool = True) -> tuple[Heading, ...]:
    """A tin's weighings, or the water content in their place."""
    return (
        *(replace(each, required=required and each.name == DRY) for each in tins.HEADINGS),
        Heading(WATER, _WORDS, "number", False, DRY if required else "", PERCENT),
    )


def read_trial(draft: Draft, slot: str, row: Row) -> None:
    lacking = [name for name in (TARE, WET, DRY) if name not in row.cells]
    if not lacking:
        tins.read_tin(draft, slot, row)
        if WATER in row.cells and slot == "1":
            draft.warnings.append("The water contents are worked out from the weighings.")
    elif WATER in row.cells:
        draft.put_row(slot, row, WATER)
    else:
        raise Refused(f"{row.where}: give {' and '.join(lacking)}, or else {WATER}.")


def of_trial(sheet: Sheet, slot: str) -> float | None:
    given = sheet.within(WATER, slot, "The water content", 0, 2000, unit="%")
    return Tin.on(sheet, slot).water_content_pct if given is None else given


def trial_steps(sheet: Sheet, slot: str) -> Iterator[Step]:
    if sheet.text(WATER, slot):
        yield Step(WATER, slot, "  water content", "Type the water content", "%", "keyboard")
    else:
        yield from Tin.on(sheet, slot).steps()


def awaited(sheet: Sheet, slot: str) -> bool:
    """Whether the trial's water content is still to come."""
    skipped = any(sheet.skipped(name, slot) for name in (TIN, TARE, WET, DRY))
    return of_trial(sheet, slot) is None and not skipped


def specimen_steps(sheet: Sheet, planned_tins: int) -> Iterator[Step]:
    """For one specimen, by the sheet's detail `water`."""
    if sheet.text("water") == "typed":
        prompt = "Type the specimen's water content"
        yield Step(WATER, "", "Water content", prompt, "%", "keyboard", shared=WATER)
    else:
        yield from tins.steps(sheet, planned_tins)


def of_specimen(sheet: Sheet) -> float | None:
    found = _of_tins(sheet)
    return (
        fmean(found) if found else sheet.within(WATER, "", "The water content", 0, 2000, unit="%")
    )


def specimen_warnings(sheet: Sheet) -> Iterator[str]:
    yield from warnings(sheet)
    yield from tins.disagreement(sheet, _of_tins(sheet))


def read_specimen(draft: Draft, rows: Sequence[Row]) -> None:
    weighed = [row for row in rows if row.cells.keys() & {TARE, WET, DRY}]
    draft.put("water", "", "tins" if weighed else "typed")
    draft.put(tins.OVEN.name, "", "")
    for number, row in enumerate(weighed, start=1):
        if lacking := [name for name in (TARE, WET, DRY) if name not in row.cells]:
            raise Refused(f"{row.where}: give {' and '.join(lacking)} too.")
        read_trial(draft, str(number), row)
    if not weighed:
        draft.put_once(rows, WATER)


def warnings(sheet: Sheet) -> list[str]:
    """Of each tin, and of the water contents that were given as numbers."""
    given = [float(text) for slot in ("", *sheet.trials()) if (text := sheet.text(WATER, slot))]
    doubts = fraction_doubts("Water content", max(given, default=None))
    return doubts + [text for tin in tins.tins_on(sheet) for text in tin.warnings()]


def _of_tins(sheet: Sheet) -> list[float]:
    return tins.water_contents_pct(tins.tins_on(sheet))
