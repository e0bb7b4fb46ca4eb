"""Density in the field by sand replacement, with the calibration of the sand and its cone."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

from core.doubts import Concern
from core.text.display import cell
from core.text.units import MG_M3
from core.worksheets import density, tins, volume, water
from core.worksheets.detail import Detail
from core.worksheets.draft import Draft, Row
from core.worksheets.sheet import Impossible, Sheet
from core.worksheets.worksheet import Heading, Results, Step, Worksheet

REGISTER = "sands"
SAND, SAND_DENSITY, CONE, CONTAINER = "sand", "sand_density", "cone_g", "container_cm3"
BEFORE, AFTER, SOIL = "before_g", "after_g", "soil_g"
_POURS = {"cone": "on a flat plate", "container": "into the container", "": "into the hole"}


def _pour(slot: str) -> Iterator[Step]:
    label = f"{(slot or 'hole').capitalize()}: pourer"
    yield Step(BEFORE, slot, f"{label} before", f"Put the pourer on, before pouring {_POURS[slot]}")
    yield Step(AFTER, slot, f"{label} after", f"Put the pourer on, after pouring {_POURS[slot]}")


def steps(sheet: Sheet) -> Iterator[Step]:
    saved = sheet.text("calibration") == "saved"
    brings, prompt = (SAND_DENSITY, CONE) if saved else (), "Type a name for this sand and pourer"
    yield Step(SAND, "", "Sand", prompt, "", "tin", register=REGISTER, brings=brings)
    if saved:
        prompt = "This sand is not saved. Type its density"
        yield Step(SAND_DENSITY, "", "  density", prompt, "Mg/m³", "keyboard")
        yield Step(CONE, "", "  in the cone", "Type the mass of sand in the cone", "g", "keyboard")
    else:
        yield from _pour("cone")
        prompt = "Type the volume of the calibrating container"
        yield Step(CONTAINER, "", "Container: volume", prompt, "cm³", "keyboard")
        yield from _pour("container")
    yield from _pour("")
    yield Step(SOIL, "", "Soil from the hole", "Put all the soil from the hole on, in a tared tray")
    yield from water.specimen_steps(sheet, 1)


def _beyond_cone_g(sheet: Sheet, slot: str, cone_g: float | None) -> float | None:
    poured_g = sheet.gain((AFTER, slot), (BEFORE, slot), "sand poured")
    if poured_g is None or cone_g is None:
        return None
    if round(poured_g - cone_g, 9) <= 0:
        why = f"{poured_g:g} g was poured {_POURS[slot]}, but the cone alone holds {cone_g:g} g."
        raise Impossible((AFTER, slot), why)
    return poured_g - cone_g


def reduce(sheet: Sheet) -> Results:
    cone_g = sheet.gain((AFTER, "cone"), (BEFORE, "cone"), "sand poured")
    cone_g = cone_g or sheet.within(CONE, "", "The sand in the cone", 0, 1e5, unit="g")
    container_cm3 = sheet.within(CONTAINER, "", "The volume", *volume.RANGE_CM3, unit="cm³")
    in_container_g = _beyond_cone_g(sheet, "container", cone_g)
    sand = volume.density(in_container_g, container_cm3, (AFTER, "container"))
    sand = sand or sheet.within(SAND_DENSITY, "", "The sand's density", 0.5, 5, unit="Mg/m³")
    in_hole_g = _beyond_cone_g(sheet, "", cone_g)
    cm3 = in_hole_g / sand if in_hole_g and sand else None
    soil_g = sheet.within(SOIL, "", "The soil's mass", 0.1, 1e8, unit="g")
    facts = {"method": "sand-replacement", SAND_DENSITY: sand, CONE: cone_g}
    results = density.results(sheet, facts, soil_g, cm3, volume.density(soil_g, cm3, (SOIL, "")))
    if sand is None or cone_g is None:
        return results
    kept = {
        SAND_DENSITY: sheet.text(SAND_DENSITY) or cell(sand, 4),
        CONE: sheet.text(CONE) or cell(cone_g, 2),
    }
    doubts = [Concern(f"A sand of {sand:.2f} Mg/m³ is unusual. Check it.", "unusual-density")] * (
        not 1.2 <= sand <= 1.8
    )
    return replace(
        results,
        summary=[f"Sand {cell(sand, 3)} Mg/m³, {cone_g:g} g in the cone.", *results.summary],
        warnings=[*doubts, *results.warnings],
        calibrated={(REGISTER, sheet.text(SAND)): kept} if sheet.text(SAND) else {},
    )


def read(draft: Draft, rows: Sequence[Row], flags: Mapping[str, str]) -> None:
    draft.put("calibration", "", "saved")
    draft.put_once(rows, SAND_DENSITY, CONE, BEFORE, AFTER, SOIL)
    water.read_specimen(draft, rows)


WORKSHEET = Worksheet(
    kind="sand-replacement",
    title="Sand replacement",
    details=(
        Detail("calibration", "Calibration", "new", "new, or saved (or typed)", ("new", "saved")),
        Detail("water", "Water content", "tins", "tins, or typed", ("tins", "typed")),
        *tins.UNUSUAL,
    ),
    limits=density.LIMITS,
    steps=steps,
    reduce=reduce,
    file_help="Field density from sand_density, cone_g, before_g, after_g, soil_g "
    "and a water content.",
    headings=(
        Heading(SAND_DENSITY, ("sanddensity",), "number", units=MG_M3),
        Heading(CONE, ("cone", "conesand", "sandincone")),
        Heading(BEFORE, ("before", "pourerbefore")),
        Heading(AFTER, ("after", "pourerafter")),
        Heading(SOIL, ("soil", "soilfromhole")),
        *water.headings(required=False),
    ),
    read=read,
)
