"""Proctor compaction, after ASTM D698 and D1557, and BS 1377-4."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import asdict, dataclass, replace

from core.doubts import Concern
from core.errors import Refused
from core.text.display import cell
from core.text.units import MG_M3
from core.worksheets import oversize, tins, volume, water
from core.worksheets.compaction_curve import FIT, CompactionCurve, zero_air_voids
from core.worksheets.detail import Detail, Flag
from core.worksheets.draft import Draft, Row
from core.worksheets.quantities import ASSUMED_GS, DENSITY_RANGE, GS_RANGE, between, count, present
from core.worksheets.sheet import SKIPPED, Sheet
from core.worksheets.worksheet import Heading, Results, Step, Worksheet

GS, MOULD, FULL, BULK, DRY = "gs", "mould_g", "mould_and_soil_g", "bulk_density", "dry_density"
_RAMMER_KG = {"standard": 2.5, "modified": 4.54, "light": 2.5, "heavy": 4.5}
_EFFORT = Detail("effort", "Effort", "standard", "modified; BS light, heavy", (*_RAMMER_KG,))
_FIELD = Detail(
    "field_dry_density",
    "Field dry density",
    "",
    "Mg/m³; empty: the sample's",
    parse=between(*DENSITY_RANGE),
    usual=False,
    carried=False,
)


@dataclass(frozen=True)
class _Point:
    water_content_pct: float | None
    bulk_density: float | None
    dry_density: float | None
    zero_air_voids_density: float | None


def _point(sheet: Sheet, slot: str, gs: float) -> _Point:
    soil_g = sheet.gain((MOULD, ""), (FULL, slot), "soil")
    bulk = volume.density(soil_g, volume.volume_cm3(sheet), (FULL, slot))
    bulk = bulk or sheet.within(BULK, slot, "The bulk density", *DENSITY_RANGE, unit="Mg/m³")
    dry = sheet.within(DRY, slot, "The dry density", *DENSITY_RANGE, unit="Mg/m³")
    if (water_pct := water.of_trial(sheet, slot)) is None:
        return _Point(None, bulk, dry, None)
    wet = 1 + water_pct / 100
    bulk, dry = bulk or (dry and dry * wet), dry or (bulk and bulk / wet)
    return _Point(water_pct, bulk, dry, zero_air_voids(gs, water_pct))


def _first_step(sheet: Sheet, slot: str, extra: bool = False) -> Step:
    for name, what in ((DRY, "dry density"), (BULK, "bulk density")):
        if sheet.text(name, slot):
            return Step(
                name, slot, f"Point {slot}, {what}", f"Type the {what}", "Mg/m³", "keyboard"
            )
    prompt = f"Point {slot}: put the mould on, with the soil compacted and trimmed"
    return Step(
        FULL, slot, f"Point {slot}, mould, soil", prompt, extra=extra, above=sheet.number(MOULD)
    )


def steps(sheet: Sheet) -> Iterator[Step]:
    planned = int(sheet.text("points"))
    prompt = f"Type Gs for the zero-air-voids line, or / to assume {ASSUMED_GS}"
    yield Step(GS, "", "Gs", prompt, "", "keyboard", shared="gs_whole_soil")
    firsts = [_first_step(sheet, slot) for slot in sheet.trials(planned)]
    if sheet.text(MOULD) or any(step.name == FULL for step in firsts):
        yield from volume.steps(sheet, "mould")
        yield Step(MOULD, "", "Mould", "Put the mould on, empty and without its collar")
    for step in firsts:
        yield step
        if not sheet.skipped(*step.place):
            yield from water.trial_steps(sheet, step.slot)
    yield _first_step(sheet, sheet.next_trial(planned), extra=True)


def reduce(sheet: Sheet) -> Results:
    given_gs, cm3 = sheet.within(GS, "", "Gs", *GS_RANGE), volume.volume_cm3(sheet)
    gs, said_gs = (
        given_gs or ASSUMED_GS,
        f"Gs {given_gs:g}" if given_gs else f"an assumed Gs of {ASSUMED_GS}",
    )
    sheet.mass(MOULD, "", "The mould's mass")
    slots = [
        slot for slot in sheet.trials(int(sheet.text("points"))) if not sheet.skipped(FULL, slot)
    ]
    points = {slot: p for slot in slots if any(asdict(p := _point(sheet, slot, gs)).values())}
    curve = CompactionCurve(
        [
            (p.water_content_pct, p.dry_density)
            for p in points.values()
            if p.dry_density and p.water_content_pct is not None
        ]
    )
    warnings = water.warnings(sheet) + [
        Concern(
            f"Point {slot} is above the zero-air-voids line for {said_gs}. "
            "Check its weighings, and Gs.",
            "above-zero-air-voids",
        )
        for slot, p in points.items()
        if p.dry_density and p.zero_air_voids_density and p.dry_density > p.zero_air_voids_density
    ]
    summary = [f"Zero air voids is for {said_gs}.", "No optimum yet."]
    if not any(water.awaited(sheet, slot) for slot in slots):
        warnings += curve.warnings(gs)
        summary[-1] = "No optimum."
    optimum, most = curve.peak or (None, None)
    coarse = oversize.Oversize.on(sheet)
    warnings += coarse.warnings() if coarse else []
    # The field density is of the whole soil, so it is held against the corrected peak.
    whole_optimum, whole_most = optimum, most
    if coarse and most and optimum is not None:
        whole_optimum, whole_most = coarse.water_content_pct(optimum), coarse.dry_density(most)
    field = sheet.text(_FIELD.name)
    relative = 100 * float(field) / whole_most if whole_most and field else None
    if most:
        peak = f"Maximum dry density {cell(most, 2)} Mg/m³ at w {cell(optimum, 1)} %"
        if coarse:
            peak += f"; with {coarse.percent:g} % oversize, {cell(whole_most, 2)} Mg/m³"
            peak += f" at w {cell(whole_optimum, 1)} %" * (whole_optimum is not None)
        peak += f"; relative compaction {cell(relative, 1)} %" * bool(relative)
        summary[1:] = [f"The peak is that of a {FIT}.", f"{peak}."]
    return Results(
        facts={
            "effort": sheet.text("effort") or None,
            "rammer_kg": _RAMMER_KG.get(sheet.text("effort")),
            volume.VOLUME: cm3,
            GS: gs,
            "gs_assumed": given_gs is None,
            "points": [asdict(p) for p in points.values()],
            "fit": FIT,
            "max_dry_density": most,
            "optimum_water_content_pct": optimum,
            "oversize_pct": coarse and coarse.percent,
            "corrected_max_dry_density": coarse and whole_most,
            "corrected_optimum_water_content_pct": coarse and whole_optimum,
            "relative_compaction_pct": relative,
        },
        header=("Point", "w %", "Bulk Mg/m³", "Dry Mg/m³", "Zero air voids"),
        rows=[(slot, *map(cell, asdict(p).values(), (1, 3, 3, 3))) for slot, p in points.items()],
        summary=summary,
        warnings=warnings,
        notes=tins.notes(tins.tins_on(sheet))
        | {
            (FULL, slot): f"bulk {p.bulk_density:.3f}"
            for slot, p in points.items()
            if p.bulk_density
        },
        chart=curve.chart(gs) if curve.points else None,
        gives=present(
            max_dry_density=whole_most,
            optimum_water_content_pct=whole_optimum,
            relative_compaction_pct=relative,
        ),
    )


def read(draft: Draft, rows: Sequence[Row], flags: Mapping[str, str]) -> None:
    draft.put_flags({"effort": "", tins.OVEN.name: "", **flags, "points": "1"})
    draft.put_once(rows, GS)
    draft.values.setdefault((GS, ""), SKIPPED)
    for number, row in enumerate(rows, start=1):
        name = next((name for name in (DRY, BULK, FULL, "soil_g") if name in row.cells), None)
        if name is None:
            raise Refused(f"{row.where}: give {DRY}, {BULK} or {FULL}.")
        if name == "soil_g":
            if any(FULL in each.cells for each in rows):
                raise Refused(f"{row.where}: give {FULL}, as the other rows do.")
            draft.put(MOULD, "", "0")
        draft.put(FULL if name == "soil_g" else name, str(number), row.cells[name], row.where)
        water.read_trial(draft, str(number), row)
    if any(name == FULL for name, _ in draft.values):
        volume.read(draft, rows)
        if any(FULL in row.cells for row in rows):
            draft.put_once(rows, MOULD)
        if (MOULD, "") not in draft.values:
            raise Refused(f"Give the empty mould's mass: --mould-g, or the column {MOULD}.")


_MOULDS = ("mould", "mold")
_FILLED = [
    (m, join, soil)
    for m in _MOULDS
    for join in ("", "and", "plus", "with")
    for soil in ("soil", "wetsoil")
]

WORKSHEET = Worksheet(
    kind="proctor",
    title="Compaction (Proctor)",
    details=(
        _EFFORT,
        replace(volume.DETAIL, label="Mould"),
        Detail("points", "Points", "5", "+ adds more later", parse=count),
        _FIELD,
        *oversize.DETAILS,
        *tins.UNUSUAL,
    ),
    limits=tins.LIMITS,
    steps=steps,
    reduce=reduce,
    file_help="The optimum from water_content_pct and dry_density, or from raw weighings.",
    headings=(
        Heading(DRY, ("drydensity", "dryunitweight", "rhod", "ρd", "dd"), "number", units=MG_M3),
        Heading(BULK, ("bulkdensity", "wetdensity", "bulkunitweight"), "number", False, DRY, MG_M3),
        Heading(
            FULL,
            ("full", *("".join(each[::way]) for each in _FILLED for way in (1, -1))),
            "mass",
            False,
            DRY,
        ),
        Heading("soil_g", ("soil", "compactedsoil"), "mass", False, DRY),
        Heading(MOULD, (*_MOULDS, "emptymould", "emptymold"), required=False),
        Heading(GS, ("gs", "specificgravity"), "number", False),
        *volume.headings(),
        *(
            replace(
                each,
                required=each.name == water.WATER,
                instead_of=water.WATER * (each.name == tins.DRY),
            )
            for each in water.headings()
        ),
    ),
    read=read,
    flags=(
        Flag(GS, "GS", f"For the zero-air-voids line. Default: {ASSUMED_GS}, assumed."),
        Flag(MOULD, "G", "The empty mould, if no column gives it."),
        volume.FLAG,
        _EFFORT.flag("NAME", f"{', '.join(_RAMMER_KG)}."),
        _FIELD.flag("MG_M3", "For the relative compaction."),
        *oversize.FLAGS,
    ),
)
