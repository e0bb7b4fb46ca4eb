"""Water content by oven drying, after ASTM D2216 and ISO 17892-1."""

from collections.abc import Iterator, Mapping, Sequence
from statistics import fmean

from core.grading import sizes
from core.text.display import cell
from core.worksheets import tins
from core.worksheets.detail import Detail
from core.worksheets.draft import Draft, Row
from core.worksheets.quantities import count
from core.worksheets.sheet import Sheet
from core.worksheets.tins import Tin
from core.worksheets.worksheet import Results, Step, Worksheet

# The least moist mass in g, by the largest particle in mm.
_LEAST_MASS_G: dict[str, dict[float, int]] = {
    "d2216a": {2: 20, 4.75: 20, 9.5: 50, 19: 250, 37.5: 1000, 75: 5000},
    "d2216b": {2: 20, 4.75: 100, 9.5: 500, 19: 2500, 37.5: 10000, 75: 50000},
    "iso17892": {0.063: 30, 2: 100, 10: 500, 31.5: 3000, 63: 21000},
}
_TITLES = {"d2216a": "ASTM D2216 A", "d2216b": "ASTM D2216 B", "iso17892": "ISO 17892-1"}


def least_mass_g(method: str, largest_mm: float) -> int:
    """Of the wet soil in each tin."""
    table = _LEAST_MASS_G[method]
    return next((g for size, g in table.items() if size >= largest_mm), max(table.values()))


def steps(sheet: Sheet) -> Iterator[Step]:
    return tins.steps(sheet, int(sheet.text("tins")))


def reduce(sheet: Sheet) -> Results:
    weighed = tins.tins_on(sheet)
    found = tins.water_contents_pct(weighed)
    mean_pct = fmean(found) if found else None
    oven_c = sheet.number(tins.OVEN.name)
    summary = "No water content yet."
    if mean_pct is not None:
        of = f", from {len(found)} tins" if len(found) > 1 else ""
        if len(found) < len(weighed):
            of = f", from {len(found)} of its {len(weighed)} tins"
        summary = f"Water content {cell(mean_pct, 1)} %{of}."
    return Results(
        facts={
            "tins": [tin.to_json() for tin in weighed],
            "water_content_pct": mean_pct,
            "oven_c": None if oven_c is None else float(oven_c),
        },
        header=tins.HEADER,
        rows=[tin.row for tin in weighed],
        summary=[summary + ("" if oven_c is None else f" Oven at {oven_c} °C.")],
        warnings=list(_warnings(sheet, weighed, found)),
        notes=tins.notes(weighed),
        gives={} if mean_pct is None else {"water_content_pct": mean_pct},
    )


def _warnings(sheet: Sheet, weighed: list[Tin], found_pct: list[float]) -> Iterator[str]:
    method, largest_mm = sheet.text("method"), float(sheet.text("largest_mm"))
    least_g = least_mass_g(method, largest_mm)
    for tin in weighed:
        yield from tin.warnings()
    light = [
        f"{soil_g} g in t{tin.title[1:]}"
        for tin in weighed
        if tin.wet_g and tin.tare_g is not None and (soil_g := tin.wet_g - tin.tare_g) < least_g
    ]
    if light:
        yield (
            f"{_TITLES[method]} asks for {least_g} g of wet soil if the largest grain is "
            f"{largest_mm:g} mm. There is only {' and '.join(light)}."
        )
    yield from tins.disagreement(sheet, found_pct)
    oven_c = sheet.number(tins.OVEN.name)
    if oven_c is not None and not tins.USUAL_OVEN_C[0] <= oven_c <= tins.USUAL_OVEN_C[1]:
        yield f"The oven is at {oven_c} °C, outside the usual 105 to 115 °C."


def read(draft: Draft, rows: Sequence[Row], flags: Mapping[str, str]) -> None:
    draft.put_flags({**flags, "tins": "1"})
    draft.put(tins.OVEN.name, "", "")  # a file does not say, and the usual one is not assumed
    for number, row in enumerate(rows, start=1):
        tins.read_tin(draft, str(number), row)


WORKSHEET = Worksheet(
    kind="moisture",
    title="Water content",
    details=(
        Detail("tins", "Tins", "2", "+ adds more later", parse=count),
        tins.OVEN,
        tins.DRYING,
        Detail("largest_mm", "Largest grain, mm", "2", "sets the least mass", parse=sizes.size),
        Detail(
            "method", "Method", "d2216a", ", ".join(_LEAST_MASS_G), (*_LEAST_MASS_G,), usual=False
        ),
    ),
    limits=tins.LIMITS | {"spread_pct": 10.0},
    steps=steps,
    reduce=reduce,
    file_help="Water contents from the columns tare_g, wet_g and dry_g, tin included.",
    headings=tins.HEADINGS,
    read=read,
)
