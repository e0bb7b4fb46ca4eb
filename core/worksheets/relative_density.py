"""Relative density: where a sand stands between its loosest and its densest."""

from collections.abc import Iterator, Mapping, Sequence

from core.doubts import Concern
from core.errors import Refused
from core.text import scales
from core.text.display import cell
from core.text.units import CM3, MG_M3, PERCENT
from core.worksheets import volume
from core.worksheets.detail import Detail
from core.worksheets.draft import Draft, Row
from core.worksheets.quantities import DENSITY_RANGE, present
from core.worksheets.sheet import SKIPPED, Impossible, Sheet
from core.worksheets.worksheet import Heading, Results, Step, Worksheet

MOULD, LOOSE, DENSE, DENSE_CM3 = "mould_g", "loose_g", "dense_g", "dense_volume_cm3"
# The names of the loosest, the densest and the natural state; their quantity, unit and range.
_WAYS = {
    "densities": (
        ("min_dry_density", "max_dry_density", "dry_density"),
        "dry density",
        "Mg/m³",
        DENSITY_RANGE,
    ),
    "void-ratios": (
        ("max_void_ratio", "min_void_ratio", "void_ratio"),
        "void ratio",
        "",
        (0.01, 30),
    ),
    "porosities": (
        ("max_porosity_pct", "min_porosity_pct", "porosity_pct"),
        "porosity",
        "%",
        (1, 99),
    ),
}
_WAYS["weighings"] = _WAYS["densities"]
_STATES = ("loosest", "densest", "natural")


def relative_density_pct(way: str, loosest: float, densest: float, natural: float) -> float:
    """Each way gives a volume for a fixed amount of solids, and Dr is linear in that volume."""
    sizes = [
        value if way == "void-ratios" else 1 / (100 - value if way == "porosities" else value)
        for value in (loosest, densest, natural)
    ]
    return 100 * (sizes[0] - sizes[2]) / (sizes[0] - sizes[1])


def steps(sheet: Sheet) -> Iterator[Step]:
    names, what, unit, _ = _WAYS[way := sheet.text("given")]
    if way == "weighings":
        yield from volume.steps(sheet, "mould")
        empty_g = sheet.number(MOULD)
        yield Step(MOULD, "", "Mould", "Put the mould on, empty")
        yield Step(
            LOOSE, "", "  with loose soil", "Put it on, poured full of dry soil", above=empty_g
        )
        yield Step(
            DENSE, "", "  with dense soil", "Put it on, with the soil vibrated", above=empty_g
        )
        prompt = "Type the vibrated soil's volume, or / if it fills the mould"
        yield Step(DENSE_CM3, "", "  its volume", prompt, "cm³", "keyboard")
    for name, state in list(zip(names, _STATES, strict=True))[2 * (way == "weighings") :]:
        label, offered = f"{state.capitalize()} {what}", name * (state == "natural")
        yield Step(name, "", label, f"Type the {state} {what}", unit, "keyboard", shared=offered)


def _weighed(sheet: Sheet) -> list[float | None]:
    cm3 = volume.volume_cm3(sheet)
    dense_cm3 = sheet.within(DENSE_CM3, "", "The volume", *volume.RANGE_CM3, unit="cm³")
    volumes = {LOOSE: cm3, DENSE: cm3 if sheet.skipped(DENSE_CM3) else dense_cm3}
    return [
        volume.density(sheet.gain((MOULD, ""), (name, ""), "soil"), each, (name, ""))
        for name, each in volumes.items()
    ]


def reduce(sheet: Sheet) -> Results:
    names, what, unit, possible = _WAYS[way := sheet.text("given")]
    values = [sheet.within(name, "", f"The {what}", *possible) for name in names]
    if way == "weighings":
        values[:2] = _weighed(sheet)
    (loosest, densest, natural), percent, printed = values, None, None
    summary, warnings = ["No relative density yet."], []
    if loosest and densest:
        if round(densest - loosest if what == "dry density" else loosest - densest, 9) <= 0:
            raise Impossible(
                (DENSE if way == "weighings" else names[1], ""),
                f"The densest {what}, {densest:.4g}, is no denser than the loosest, {loosest:.4g}.",
            )
        limits = f"loosest {loosest:.4g}, densest {densest:.4g} {unit}".rstrip()
        summary = [f"{what.capitalize()}: {limits}."]
        if natural:
            percent = relative_density_pct(way, loosest, densest, natural)
            printed = float(cell(percent, 0))
            summary.append(
                f"Dr {cell(percent, 0)} %: {scales.in_words('relative_density_pct', printed)}."
            )
            warnings = relative_density_doubts(percent)
    found = dict(zip(names, values, strict=True))
    return Results(
        facts=dict.fromkeys(_WAYS["densities"][0])
        | found
        | {"relative_density_pct": percent, "terms": scales.terms("relative_density_pct", printed)},
        header=("State", f"{what.capitalize()} {unit}".rstrip()),
        rows=[(state, cell(value, 3)) for state, value in zip(_STATES, values, strict=True)],
        summary=summary,
        warnings=warnings,
        gives=present(
            relative_density_pct=percent,
            loosest_dry_density=found.get("min_dry_density"),
            densest_dry_density=found.get("max_dry_density"),
        ),
    )


def relative_density_doubts(percent: float) -> list[str]:
    doubt = Concern(
        f"Dr {percent:.1f} % is outside 0 to 100 %. Check the loosest and densest states.",
        "impossible-percent",
    )
    return [] if 0 <= round(percent, 6) <= 100 else [doubt]


def read(draft: Draft, rows: Sequence[Row], flags: Mapping[str, str]) -> None:
    cells = rows[0].cells
    way = (
        "weighings"
        if LOOSE in cells
        else next((w for w in _WAYS if _WAYS[w][0][0] in cells), "densities")
    )
    names = _WAYS[way][0]
    needed = (MOULD, LOOSE, DENSE) if way == "weighings" else names[:2]
    if lacking := [name for name in needed if name not in cells]:
        raise Refused(f"{rows[0].where}: give {' and '.join(lacking)} too.")
    draft.put_flags({**flags, "given": way})
    draft.put_once(rows, *needed, names[2])
    if way == "weighings":
        volume.read(draft, rows)
        draft.put_once(rows, DENSE_CM3)
        draft.values.setdefault((DENSE_CM3, ""), SKIPPED)
    if others := {each[0][2] for each in _WAYS.values()} & cells.keys() - {names[2]}:
        draft.warnings.append(
            f"{' and '.join(sorted(others))} was not used: these limits go with {names[2]}."
        )


def _headings() -> Iterator[Heading]:
    first = "min_dry_density"
    for way, short, units in (
        ("densities", "rhod", MG_M3),
        ("void-ratios", "e", {"": 1.0}),
        ("porosities", "n", PERCENT),
    ):
        for at, name in enumerate(_WAYS[way][0]):
            word = name.removesuffix("_pct").replace("_", "")
            words = (word, word[3:] + word[:3], short + word[:3]) if at < 2 else (word, short)
            yield Heading(name, words, "number", name == first, first * (at == 0), units)
    yield Heading(LOOSE, ("loose",), required=False, instead_of=first)
    yield Heading(DENSE, ("dense",), required=False)
    yield Heading(MOULD, ("mould", "mold"), required=False)
    yield Heading(DENSE_CM3, ("densevolume",), "number", False, units=CM3)
    yield from volume.headings()


WORKSHEET = Worksheet(
    kind="relative-density",
    title="Relative density",
    details=(
        Detail("given", "From", "weighings", "or dens…, void-ratios, poros…", (*_WAYS,)),
        volume.DETAIL,
    ),
    limits={},
    steps=steps,
    reduce=reduce,
    file_help="Dr from min_dry_density, max_dry_density and dry_density; or from void ratios, "
    "porosities or weighings.",
    headings=tuple(_headings()),
    read=read,
    flags=(volume.FLAG,),
)
