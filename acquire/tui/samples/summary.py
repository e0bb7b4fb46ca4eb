"""A sample's results as labelled lines, with the laboratory's own class first."""

from collections.abc import Iterator

from acquire.settings.standards import Standards
from core.classify import Verdict
from core.grading.systems import FRACTIONS
from core.sample.results import SampleResults
from core.text.display import cell
from core.worksheets.bottles import WATER_AT_20

Line = tuple[str, str]
"""A label and its value. With neither, it is a gap."""
_MOST_NAMED = 2
# By its name among the indices: its label, its unit and its decimals. The rest are a key away.
_INDICES = {
    "liquidity_index": ("Liquidity index", "", 2),
    "activity": ("Activity", "", 2),
    "shrinkage_limit": ("Shrinkage limit", "%", 1),
    "relative_density_pct": ("Relative density", "%", 0),
    "max_dry_density": ("Max. dry density", "Mg/m³", 2),
    "optimum_water_content_pct": ("Optimum water", "%", 1),
    "relative_compaction_pct": ("Compaction", "%", 1),
    "sensitivity": ("Sensitivity", "", 1),
    "ph": ("pH", "", 2),
    "conductivity_ds_m": ("Conductivity", "dS/m", 2),
    "sodium_pct": ("Sodium", "%", 1),
}
_PHASE = {
    "bulk_density": ("Bulk density", "Mg/m³", 2),
    "dry_density": ("Dry density", "Mg/m³", 2),
    "void_ratio": ("Void ratio", "", 2),
    "saturation_pct": ("Saturation", "%", 0),
}


def class_in_words(verdict: Verdict) -> str:
    """An undetermined class names the test that would decide it."""
    if next(iter(verdict.results.values())) is not None or not verdict.needs:
        return verdict.headline
    few = 0 < len(verdict.possible) <= _MOST_NAMED
    lead = " or ".join(verdict.possible) if few else "Not known yet"
    return f"{lead}. It needs {'; '.join(verdict.needs)}."


def summary_lines(results: SampleResults, standards: Standards) -> list[Line]:
    own, *others = (results.classes[name] for name in standards.classes)
    known = [each for each in others if next(iter(each.results.values())) is not None]
    parts = [
        [
            (f"{own.system} class", class_in_words(own)),
            *[("Description", f"{results.description}.")] * bool(results.description),
        ],
        list(_limits(results, standards)),
        list(_fractions(results, standards.fractions[0])),
        list(_indices(results)),
        [(f"{each.system} class", each.headline) for each in known],
    ]
    return [line for part in parts if part for line in (*part, ("", ""))][:-1]


def _limits(results: SampleResults, standards: Standards) -> Iterator[Line]:
    shared, limits = results.shared, results.plasticity
    if "water_content_pct" in shared:
        found = (each.gives.get("water_content_pct") for each in results.standing)
        yield "Water content", f"{cell(next(w for w in found if w is not None), 1)} %"
    for label, value in (("Liquid limit", limits.ll), ("Plastic limit", limits.pl)):
        if value is not None:
            yield label, f"{value} %"
    if limits.non_plastic or limits.pi is not None:
        yield "Plasticity index", "non-plastic" if limits.non_plastic else f"{limits.pi}"
    if "gs" in shared and standards.gs == "Gs":
        yield "Gs", shared["gs"].text
    elif "gs" in shared:
        # A bottle's Gs is a ratio to water at 20 °C. A typed value was typed as the density.
        gs = next((each.gives["gs"] for each in results.standing if "gs" in each.gives), None)
        density = cell(gs * WATER_AT_20, 2) if gs else shared["gs"].text
        yield standards.gs_label, f"{density} Mg/m³"


def _fractions(results: SampleResults, system: str) -> Iterator[Line]:
    if not results.joined.points:
        return
    found = results.grading.fractions[system]
    parted = found.get("silt") is not None and found.get("clay") is not None
    named = f" ({FRACTIONS[system].title} sizes)"
    for part, percent in found.items():
        rare = part in ("boulders", "cobbles") and not percent
        if percent is not None and not rare and not (part == "fines" and parted):
            yield part.capitalize(), f"{cell(percent, 1)} %{named}"
            named = ""
    if "clay" not in found and (clay := results.grading.passing(0.002)) is not None:
        yield "  under 0.002 mm", f"{cell(clay, 1)} %"


def _indices(results: SampleResults) -> Iterator[Line]:
    indices = results.indices
    for values, shown in ((indices.phase.values, _PHASE), (indices.values, _INDICES)):
        for name, (label, unit, places) in shown.items():
            if (value := values[name]) is not None:
                terms = list(indices.terms(name).values())[:1] if shown is _INDICES else []
                yield label, ", ".join([f"{cell(value, places)} {unit}".strip(), *terms])
