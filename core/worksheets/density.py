"""Bulk and dry density by linear measurement: a ring, a core cutter or a trimmed specimen."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from typing import Any

from core.doubts import Concern
from core.errors import Refused
from core.text.display import cell
from core.text.units import GRAVITY
from core.worksheets import tins, volume, water
from core.worksheets.detail import Detail
from core.worksheets.draft import Draft, Row
from core.worksheets.quantities import present
from core.worksheets.sheet import Sheet
from core.worksheets.tins import TARE, WET
from core.worksheets.worksheet import Heading, Results, Step, Worksheet

EMPTY, FULL = "empty_g", "full_g"
_HOLDERS = {"ring": "ring", "core-cutter": "cutter", "trimmed": "", "block": ""}
_METHOD = Detail("method", "Method", "ring", "core-cutter, trimmed, block", (*_HOLDERS,))


def _sides(method: str) -> Sequence[str]:
    return volume.BLOCK if method == "block" else volume.ROUND


def steps(sheet: Sheet) -> Iterator[Step]:
    method = sheet.text("method")
    holder = _HOLDERS[method]
    yield from volume.steps(sheet, holder or "specimen", _sides(method))
    if sheet.text("water") == "whole":
        yield from tins.Tin.on(sheet, "1").steps()
        return
    if holder:
        yield Step(EMPTY, "", holder.capitalize(), f"Put the {holder} on, empty")
        prompt = f"Put the {holder} on, with the soil trimmed flush"
        yield Step(FULL, "", "  with soil", prompt, above=sheet.number(EMPTY))
    else:
        yield Step(FULL, "", "Specimen", "Put the specimen on")
    yield from water.specimen_steps(sheet, 2 if method == "core-cutter" else 1)


def reduce(sheet: Sheet) -> Results:
    method, whole = sheet.text("method"), sheet.text("water") == "whole"
    empty, full = ((TARE, "1"), (WET, "1")) if whole else ((EMPTY, ""), (FULL, ""))
    cm3 = volume.volume_cm3(sheet, _sides(method))
    tins.tins_on(sheet)  # a tin says best what is wrong with its own weighings
    if whole or _HOLDERS[method]:
        soil_g = sheet.gain(empty, full, "soil")
    else:
        soil_g = sheet.within(FULL, "", "The specimen's mass", 0.1, 1e8, unit="g")
    return results(sheet, {"method": method}, soil_g, cm3, volume.density(soil_g, cm3, full))


def results(
    sheet: Sheet, facts: dict[str, Any], soil_g: float | None, cm3: float | None, bulk: float | None
) -> Results:
    """Of any test that finds a specimen's wet mass, its volume and its water content."""
    water_pct, weighed = water.of_specimen(sheet), tins.tins_on(sheet)
    dry = bulk / (1 + water_pct / 100) if bulk and water_pct is not None else None
    summary, warnings = "No density yet.", list(water.specimen_warnings(sheet))
    if bulk:
        at = f", dry {cell(dry, 2)} Mg/m³ at w {cell(water_pct, 1)} %" if dry else " Mg/m³"
        summary = f"Bulk density {cell(bulk, 2)}{at}."
    if dry and not sheet.limits["least_dry_density"] <= dry <= sheet.limits["most_dry_density"]:
        warnings.append(
            Concern(
                f"A dry density of {dry:.2f} Mg/m³ is unusual for a mineral soil.",
                "unusual-density",
            )
        )
    return Results(
        facts=facts
        | {
            "soil_g": soil_g,
            volume.VOLUME: cm3,
            "tins": [tin.to_json() for tin in weighed],
            water.WATER: water_pct,
            "bulk_density": bulk,
            "dry_density": dry,
            "bulk_unit_weight": bulk and bulk * GRAVITY,
            "dry_unit_weight": dry and dry * GRAVITY,
        },
        header=("Soil g", "Volume cm³", "w %", "Bulk Mg/m³", "Dry Mg/m³"),
        rows=[(cell(soil_g, 2), cell(cm3, 2), cell(water_pct, 1), cell(bulk, 3), cell(dry, 3))],
        summary=[summary],
        warnings=warnings,
        notes=tins.notes(weighed),
        gives=present(bulk_density=bulk, dry_density=dry),
    )


def read(draft: Draft, rows: Sequence[Row], flags: Mapping[str, str]) -> None:
    cells = rows[0].cells
    bare = "block" if "length_mm" in cells else "trimmed"
    method = flags.get("method") or ("ring" if EMPTY in cells else bare)
    draft.put_flags({**flags, "method": method})
    if FULL in cells and bool(_HOLDERS[method]) != (EMPTY in cells):
        raise Refused(f"The method {method} {'has no' if EMPTY in cells else 'needs'} {EMPTY}.")
    volume.read(draft, rows, _sides(method))
    water.read_specimen(draft, rows)
    if FULL in cells:
        draft.put_once(rows, EMPTY, FULL)
    elif rows[1:]:
        raise Refused(f"{rows[1].where}: a file holds one specimen. Give each a file of its own.")
    else:
        draft.put("water", "", "whole")


LIMITS = tins.LIMITS | {"spread_pct": 10, "least_dry_density": 0.8, "most_dry_density": 2.4}

WORKSHEET = Worksheet(
    kind="density",
    title="Density",
    details=(
        _METHOD,
        volume.DETAIL,
        Detail(
            "water",
            "Water content",
            "tins",
            "tins, typed or whole specimen",
            ("tins", "typed", "whole"),
        ),
        *tins.UNUSUAL,
    ),
    limits=LIMITS,
    steps=steps,
    reduce=reduce,
    file_help="Bulk and dry density from empty_g, full_g, volume_cm3 and a water content.",
    headings=(
        Heading(FULL, ("full", "specimen", "ringandsoil", "ringsoil", "cutterandsoil")),
        Heading(EMPTY, ("empty", "ring", "cutter"), required=False),
        *volume.headings(("diameter_mm", *volume.BLOCK)),
        *(
            replace(each, instead_of=FULL) if each.name == WET else each
            for each in water.headings(required=False)
        ),
    ),
    read=read,
    flags=(
        _METHOD.flag("NAME", f"{', '.join(_HOLDERS)}. Default: as the columns suggest."),
        volume.FLAG,
    ),
)
