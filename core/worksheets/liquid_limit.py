"""The liquid limit by Casagrande's cup or the fall cone, after ASTM D4318 and ISO 17892-12."""

from collections.abc import Iterator, Mapping, Sequence
from decimal import Decimal
from statistics import fmean

from core.doubts import Concern
from core.errors import Refused
from core.text.display import cell
from core.text.units import MM
from core.worksheets import cone_factor, preparation, tins, water
from core.worksheets.detail import Detail
from core.worksheets.draft import Draft, Row
from core.worksheets.flow_curve import METHODS, ONE_POINT, ONE_POINT_CONE, FlowCurve, Method
from core.worksheets.quantities import count, present
from core.worksheets.sheet import SKIPPED, Impossible, Sheet
from core.worksheets.tins import Tin
from core.worksheets.worksheet import Heading, Results, Step, Worksheet

BLOWS, PENETRATION = "blows", "penetration_mm"
_METHOD = Detail("method", "Method", "multipoint", "cone, one-point-cone …", (*METHODS,))
_SOIL = Detail(
    "soil", "Soil", "natural", "or oven-dried, if organic", ("natural", "oven-dried"), carried=False
)
_OUTCOME = Detail(
    "outcome", "Outcome", "measured", "or non-plastic", ("measured", "non-plastic"), carried=False
)


def _planned(sheet: Sheet) -> int:
    if sheet.text("outcome") == "non-plastic":
        return 0
    return int(sheet.text("trials") or METHODS[sheet.text("method")].least_trials)


def _drops(sheet: Sheet, slot: str) -> list[Decimal]:
    """Each penetration of one trial."""
    slots = sheet.series(PENETRATION, slot)
    found = [
        sheet.within(PENETRATION, each, "The penetration", 0.1, 60, unit="mm") for each in slots
    ]
    return [Decimal(str(each)) for each in found if each is not None]


def _apart(sheet: Sheet, drops: list[Decimal]) -> bool:
    return len(drops) > 1 and abs(drops[0] - drops[1]) > sheet.limit("cone_pair_mm")


def _reading(sheet: Sheet, method: Method, slot: str) -> float | None:
    if method.cone:
        return fmean(drops) if (drops := _drops(sheet, slot)) else None
    blows = sheet.within(BLOWS, slot, "The count of blows", 1, 200)
    if blows is not None and not blows.is_integer():
        raise Impossible((BLOWS, slot), f"The blows must be a whole number, not {blows:g}.")
    return blows


def _first_step(method: Method, slot: str, extra: bool = False) -> Step:
    if method.cone:
        prompt = f"Trial {slot}: type the cone's penetration"
        return Step(PENETRATION, slot, f"Trial {slot}", prompt, "mm", "keyboard", extra)
    prompt = f"Trial {slot}: type the blows that closed the groove"
    return Step(BLOWS, slot, f"Trial {slot}, blows", prompt, "", "keyboard", extra)


def steps(sheet: Sheet) -> Iterator[Step]:
    method = METHODS[sheet.text("method")]
    for slot in sheet.trials(_planned(sheet)):
        yield (first := _first_step(method, slot))
        if sheet.skipped(*first.place):
            continue
        if method.cone:
            drops = _drops(sheet, slot)
            for turn in (2, 3) if _apart(sheet, drops) or len(drops) > 2 else (2,):
                prompt = f"Trial {slot}: refill the cup, repeat the drop, and type it"
                yield Step(
                    PENETRATION, f"{slot}+{turn}", "  repeat penetration", prompt, "mm", "keyboard"
                )
        yield from water.trial_steps(sheet, slot)
        if method is ONE_POINT_CONE:
            yield from cone_factor.steps(sheet, slot, _reading(sheet, method, slot))
    yield _first_step(method, sheet.next_trial(_planned(sheet)), extra=True)


def reduce(sheet: Sheet) -> Results:
    method, non_plastic = METHODS[sheet.text("method")], sheet.text("outcome") == "non-plastic"
    name, dried = PENETRATION if method.cone else BLOWS, sheet.text("soil") == "oven-dried"
    slots = [slot for slot in sheet.trials(_planned(sheet)) if not sheet.skipped(name, slot)]
    trials = {slot: (_reading(sheet, method, slot), water.of_trial(sheet, slot)) for slot in slots}
    whole = {slot: (x, w) for slot, (x, w) in trials.items() if x is not None and w is not None}
    whole, factors = {} if non_plastic else whole, {}
    warnings = [*water.warnings(sheet), *_trial_warnings(sheet, method, slots)]
    if method is ONE_POINT_CONE:
        factors = {
            slot: f for slot in slots if (f := cone_factor.on(sheet, slot)) and slot in whole
        }
        warnings += cone_factor.warnings(sheet, whole)
        whole = {slot: whole[slot] for slot in factors}
    curve = FlowCurve(method, [*whole.values()], [*factors.values()])
    awaited = any(water.awaited(sheet, slot) for slot in slots)
    if not awaited:
        warnings += curve.warnings(sheet.limits)
        off = curve.off_the_line()
        warnings += _off_the_line(sheet, [slot for slot in whole if whole[slot] in off])
    gives = present(liquid_limit=curve.limit, flow_index=curve.flow_index)
    gives = {"non_plastic": 1} if non_plastic else gives
    begun = {slot: trial for slot, trial in trials.items() if trial != (None, None)}
    lacking = " Not all of its trials are in." * (awaited and curve.limit is not None)
    results = Results(
        facts={
            "method": sheet.text("method"),
            "cone": method.cone or None,
            "oven_dried": dried,
            "trials": [
                Tin.on(sheet, slot).to_json()
                | {name: x, water.WATER: w}
                | present(factor=factors.get(slot))
                for slot, (x, w) in begun.items()
            ],
            "liquid_limit": curve.limit,
            "flow_index": curve.flow_index,
            "non_plastic": non_plastic,
        },
        header=("Cone mm" if method.cone else "Blows", *tins.HEADER),
        rows=[
            (cell(x, 1 if method.cone else 0), *Tin.on(sheet, slot).row[:-1], cell(w, 1))
            for slot, (x, w) in begun.items()
        ],
        summary=[_in_words(curve, dried, non_plastic) + lacking],
        warnings=warnings,
        notes=tins.notes(tins.tins_on(sheet)),
        chart=curve.chart if curve.trials else None,
        gives=present(liquid_limit_oven_dried=curve.limit) if dried else gives,
    )
    return preparation.added_to(results, sheet)


def _off_the_line(sheet: Sheet, slots: list[str]) -> Iterator[Concern]:
    words, kind = "lies far off the line of the others. Check its masses.", "trial-off-the-line"
    if len(slots) > 1:
        yield Concern(f"One trial {words}", kind)
    elif slots:
        tin = Tin.on(sheet, slots[0])
        place = (tins.DRY, [*tin.dryings][-1]) if tin.dryings else ("", "")
        named = f", in tin {tin.id}," * bool(tin.id)
        yield Concern(f"Trial {tin.slot}{named} {words}", kind, *place)


def _in_words(curve: FlowCurve, dried: bool, non_plastic: bool) -> str:
    if non_plastic:
        return f"Non-plastic{' when oven-dried' * dried}: there is no liquid limit."
    if curve.limit is None:
        return "No liquid limit yet."
    flow = "" if curve.flow_index is None else f"; flow index {curve.flow_index:z.1f}"
    limit = f"{'Oven-dried ' * dried}LL {cell(curve.limit, 0)} ({cell(curve.limit, 2)})"
    return f"{limit} by {curve.method.words}{flow}."


def _trial_warnings(sheet: Sheet, method: Method, slots: list[str]) -> Iterator[str]:
    (low, high), unit = method.span, "mm" if method.cone else "blows"
    for slot in slots:
        if (reading := _reading(sheet, method, slot)) is not None and not low <= reading <= high:
            yield Concern(
                f"Trial {slot}, at {reading:.3g} {unit}, is outside {low:g} to {high:g}.",
                "trial-out-of-range",
            )
        drops = _drops(sheet, slot)
        if drops and max(drops) - min(drops) > sheet.limit("cone_range_mm"):
            yield Concern(
                f"Trial {slot}: the penetrations span {max(drops) - min(drops)} mm. "
                "If none is mistyped, remix the soil.",
                "penetrations-disagree",
            )
        elif len(drops) == 2 and _apart(sheet, drops):
            yield f"Trial {slot}: {drops[0]} and {drops[1]} mm are too far apart. Take a third."


def read(draft: Draft, rows: Sequence[Row], flags: Mapping[str, str]) -> None:
    blows = [float(row.cells[BLOWS]) for row in rows if BLOWS in row.cells]
    low, high = ONE_POINT.span
    one_point = len(set(blows)) == 1 or (len(blows) == 2 and all(low <= n <= high for n in blows))
    factored = cone_factor.FACTOR in flags or any(cone_factor.FACTOR in row.cells for row in rows)
    cone = "one-point-cone" if factored else "cone"
    method = flags.get("method") or ("one-point" if one_point else "multipoint" if blows else cone)
    details = {name: text for name, text in flags.items() if name != cone_factor.FACTOR}
    draft.put_flags({**details, "method": method, "trials": "1", tins.OVEN.name: ""})
    if METHODS[method] is ONE_POINT_CONE:
        cone_factor.read(draft, rows, flags)
    elif factored:
        draft.warnings.append(f"The factor was not used: the method {method} needs none.")
    elif method == "cone" and not rows[1:]:
        draft.warnings.append("For the one-point cone, give --factor from your standard's table.")
    name = PENETRATION if METHODS[method].cone else BLOWS
    for number, row in enumerate(rows, start=1):
        if name not in row.cells:
            raise Refused(f"{row.where}: the method {method} needs {name}.")
        draft.put_row(str(number), row, name)
        if name == PENETRATION:
            second = row.cells.get("penetration_2_mm", SKIPPED)
            draft.put(name, f"{number}+2", second, row.where)
            draft.put(name, f"{number}+3", row.cells.get("penetration_3_mm"), row.where)
        water.read_trial(draft, str(number), row)


_BLOWS = ("blows", "n", "drops", "blowcount", "numberofblows", "noofblows", "noblows", "blowsn")
_CONE = ("penetration", "penetration1", "conepenetration", "cone")

WORKSHEET = Worksheet(
    kind="liquid-limit",
    title="Liquid limit",
    details=(
        _METHOD,
        Detail("trials", "Trials", "", "empty: as the method asks", parse=count),
        _SOIL,
        _OUTCOME,
        *preparation.DETAILS,
        *tins.UNUSUAL,
    ),
    limits=tins.LIMITS
    | {"one_point_spread": 1, "one_point_blows": 2, "cone_pair_mm": 0.5, "cone_range_mm": 1},
    steps=steps,
    reduce=reduce,
    file_help="The liquid limit from tare_g, wet_g and dry_g, with blows or penetration_mm.",
    headings=(
        Heading(BLOWS, _BLOWS, "number"),
        Heading(PENETRATION, _CONE, "number", False, BLOWS, MM),
        *(
            Heading(f"penetration_{n}_mm", (f"penetration{n}",), "number", False, units=MM)
            for n in (2, 3)
        ),
        *water.headings(),
        cone_factor.HEADING,
    ),
    read=read,
    flags=(
        _METHOD.flag("NAME", f"{', '.join(METHODS)}. Default: as the rows suggest."),
        _SOIL.flag("STATE", "natural (the default), or oven-dried."),
        cone_factor.FLAG,
        *preparation.FLAGS,
    ),
)
