"""The shrinkage limit, from a pat's mass and volume before and after drying."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from statistics import fmean

from core.doubts import Concern
from core.text.display import cell
from core.text.units import CM3
from core.worksheets import moisture, tins, water
from core.worksheets.detail import Detail
from core.worksheets.draft import Draft, Row
from core.worksheets.quantities import count, present
from core.worksheets.sheet import Impossible, Sheet
from core.worksheets.tins import Tin
from core.worksheets.worksheet import Heading, Results, Step, Worksheet

WET_CM3, DRY_CM3 = "wet_volume_cm3", "dry_volume_cm3"


@dataclass(frozen=True)
class _Pat:
    tin: Tin
    wet_cm3: float | None
    dry_cm3: float | None
    limit: float | None = None
    ratio: float | None = None


def _pat(sheet: Sheet, tin: Tin) -> _Pat:
    wet_cm3 = sheet.within(WET_CM3, tin.slot, "The wet volume", 0.1, 10_000, unit="cm³")
    dry_cm3 = sheet.within(DRY_CM3, tin.slot, "The dry volume", 0.1, 10_000, unit="cm³")
    if wet_cm3 and dry_cm3 and dry_cm3 > wet_cm3:
        why = f"The dry volume, {dry_cm3:g} cm³, is above the wet volume, {wet_cm3:g} cm³."
        raise Impossible((DRY_CM3, tin.slot), why)
    if not (wet_cm3 and dry_cm3 and tin.wet_g and tin.dry_g) or tin.tare_g is None:
        return _Pat(tin, wet_cm3, dry_cm3)
    water_g, soil_g = float(tin.wet_g - tin.dry_g), float(tin.dry_g - tin.tare_g)
    if (lost_cm3 := round(wet_cm3 - dry_cm3, 9)) > water_g:
        why = f"The pat cannot shrink by {lost_cm3:g} cm³ when it lost {water_g:g} g of water."
        raise Impossible((DRY_CM3, tin.slot), why)
    return _Pat(tin, wet_cm3, dry_cm3, 100 * (water_g - lost_cm3) / soil_g, soil_g / dry_cm3)


def steps(sheet: Sheet) -> Iterator[Step]:
    planned = int(sheet.text("tins"))
    for slot in sheet.trials(planned):
        tin = Tin.on(sheet, slot)
        for step in tin.steps():
            yield step
            if step.name == tins.WET:
                prompt = "Type the volume of the dish, which the wet pat fills"
                yield Step(WET_CM3, slot, "  wet volume", prompt, "cm³", "keyboard")
        if tin.dryings or sheet.text(DRY_CM3, slot):
            prompt = f"Type the volume of the dry pat from t{tin.title[1:]}"
            yield Step(DRY_CM3, slot, "  dry volume", prompt, "cm³", "keyboard")
    yield from Tin.on(sheet, sheet.next_trial(planned)).steps(extra=True)


def reduce(sheet: Sheet) -> Results:
    pats = [_pat(sheet, Tin.on(sheet, slot)) for slot in sheet.trials()]
    found = [pat.limit for pat in pats if pat.limit is not None]
    limit = fmean(found) if found else None
    ratio = fmean(pat.ratio for pat in pats if pat.ratio) if found else None
    warnings = water.warnings(sheet)
    if found and max(found) - min(found) > sheet.limits["spread"]:
        warnings.append(
            Concern(
                f"The pats disagree: from {min(found):.1f} to {max(found):.1f} %.", "pats-disagree"
            )
        )
    words = f"SL {cell(limit, 1)}; shrinkage ratio {cell(ratio, 2)}."
    return Results(
        facts={
            "tins": [
                pat.tin.to_json()
                | {WET_CM3: pat.wet_cm3, DRY_CM3: pat.dry_cm3, "shrinkage_limit": pat.limit}
                for pat in pats
            ],
            "shrinkage_limit": limit,
            "shrinkage_ratio": ratio,
        },
        header=(*tins.HEADER, "Wet cm³", "Dry cm³", "SL"),
        rows=[
            (*pat.tin.row, cell(pat.wet_cm3, 2), cell(pat.dry_cm3, 2), cell(pat.limit, 1))
            for pat in pats
        ],
        summary=[words if found else "No shrinkage limit yet."],
        warnings=warnings,
        notes=tins.notes(pat.tin for pat in pats),
        gives=present(shrinkage_limit=limit),
    )


def read(draft: Draft, rows: Sequence[Row], flags: Mapping[str, str]) -> None:
    moisture.read(draft, rows, flags)
    for number, row in enumerate(rows, start=1):
        draft.put_row(str(number), row, WET_CM3, DRY_CM3)


WORKSHEET = Worksheet(
    kind="shrinkage-limit",
    title="Shrinkage limit",
    details=(Detail("tins", "Dishes", "1", "each is weighed as a tin", parse=count), *tins.UNUSUAL),
    limits=tins.LIMITS | {"spread": 2},
    steps=steps,
    reduce=reduce,
    file_help="The shrinkage limit from tare_g, wet_g, dry_g, wet_volume_cm3 and dry_volume_cm3.",
    headings=(
        *tins.HEADINGS,
        Heading(WET_CM3, ("wetvolume", "initialvolume"), "number", units=CM3),
        Heading(DRY_CM3, ("dryvolume", "finalvolume"), "number", units=CM3),
    ),
    read=read,
)
