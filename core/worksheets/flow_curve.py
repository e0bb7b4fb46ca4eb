"""The liquid limit from its trials, by cup or by cone, and the doubts about it."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from statistics import fmean, linear_regression

from core.chart import Chart, Series
from core.doubts import Concern
from core.outlier import odd_one_out

Trial = tuple[float, float]
"""Blows or penetration in mm, and water content in percent."""


@dataclass(frozen=True)
class Method:
    words: str
    at: float
    """The blows or the penetration that defines the limit."""
    span: tuple[float, float]
    least_trials: int
    cone: str = ""
    log: bool = True

    def along(self, value: float) -> float:
        return math.log10(value) if self.log else value


METHODS = {
    "multipoint": Method("the cup's flow curve", 25, (15, 35), 3),
    "one-point": Method("the cup's one-point method", 25, (20, 30), 2),
    "cone": Method("the 80 g, 30° cone", 20, (15, 25), 4, "80g/30deg", log=False),
    "one-point-cone": Method(
        "one point of the 80 g, 30° cone", 20, (15, 25), 1, "80g/30deg", False
    ),
    "60g-cone": Method("the 60 g, 60° cone", 10, (7, 15), 4, "60g/60deg"),
}
ONE_POINT, ONE_POINT_CONE = METHODS["one-point"], METHODS["one-point-cone"]
_MOST_OFF_THE_LINE = 0.05  # of the limit; four published flow curves keep within 0.02
_WANTED_BLOWS = ((15, 25), (20, 30), (25, 35))


def one_point(blows: float, water_pct: float) -> float:
    return float(water_pct * (blows / 25) ** 0.121)


class FlowCurve:
    def __init__(self, method: Method, trials: Sequence[Trial], factors: Sequence[float] = ()):
        """The one-point cone has a factor for each trial."""
        self.method, self.trials = method, sorted(trials)
        self.slope: float | None = None
        self.limit: float | None = None
        self._each_alone = [one_point(*trial) for trial in trials] * (method is ONE_POINT)
        if method is ONE_POINT_CONE:
            self._each_alone = [w * factor for (_, w), factor in zip(trials, factors, strict=True)]
        if self._each_alone:
            self.limit = fmean(self._each_alone)
        elif len({x for x, _ in trials}) > 1:
            xs = [method.along(x) - method.along(method.at) for x, _ in trials]
            self.slope, self.limit = linear_regression(xs, [w for _, w in trials])
        if self.limit is not None and not 0 < self.limit < 2000:
            self.slope = self.limit = None

    @property
    def flow_index(self) -> float | None:
        """The fall in water content over a tenfold rise in blows."""
        return None if self.slope is None or self.method.cone else -self.slope

    def warnings(self, limits: Mapping[str, float]) -> Iterator[str]:
        """About the trials taken together, so they mean little until all are in."""
        method, xs = self.method, [x for x, _ in self.trials]
        if self.limit is None:
            if xs:
                yield "These trials give no line, so the liquid limit is undetermined. Add more."
            return
        if len(xs) < method.least_trials:
            yield f"The method asks for {method.least_trials} trials; this has {len(xs)}."
        if self.slope is None:
            found = self._each_alone
            if max(found) - min(found) > limits["one_point_spread"]:
                yield Concern(
                    f"The trials disagree: from {min(found):.1f} to {max(found):.1f}. Repeat.",
                    "trials-disagree",
                )
            if not method.cone and xs[-1] - xs[0] > limits["one_point_blows"]:
                yield Concern(
                    f"The closures disagree: from {xs[0]:g} to {xs[-1]:g} blows. Repeat.",
                    "closures-disagree",
                )
            return
        if (self.slope if method.cone else -self.slope) <= 0:
            should = "rise with penetration" if method.cone else "fall as the blows rise"
            yield Concern(
                f"The water content should {should}, and does not. Check the trials.",
                "trials-disagree",
            )
        if not xs[0] <= method.at <= xs[-1]:
            yield (
                f"The limit is extrapolated: all trials are on one side of {method.at:g} "
                + ("mm." if method.cone else "blows.")
                + " If none can reach it, the soil is non-plastic."
                * (not method.cone and xs[-1] < 25)
            )
        elif not method.cone:
            for low, high in _WANTED_BLOWS:
                if not any(low <= x <= high for x in xs):
                    yield f"No trial closed in {low} to {high} blows."

    def off_the_line(self) -> list[Trial]:
        """The trial that spoils the line, or all of them if it could be any."""
        method, slope, limit = self.method, self.slope, self.limit
        if slope is None or limit is None or (slope if method.cone else -slope) <= 0:
            return []
        points = [(method.along(x) - method.along(method.at), w) for x, w in self.trials]
        if max(abs(limit + slope * x - w) for x, w in points) <= _MOST_OFF_THE_LINE * limit:
            return []
        return [self.trials[points.index(odd)]] if (odd := odd_one_out(points)) else self.trials

    @property
    def chart(self) -> Chart:
        method, series = self.method, []
        if self.limit is not None and self.slope is not None:
            xs = [method.at, *(x for x, _ in self.trials)]
            line = [
                (x, self.limit + self.slope * (method.along(x) - method.along(method.at)))
                for x in (min(xs), max(xs))
            ]
            series.append(Series("Flow curve", line, "line"))
        if self.limit is not None:
            foot = min(self.limit, *(w for _, w in self.trials)) - 1
            series.append(Series("LL", [(method.at, self.limit), (method.at, foot)], "guide"))
        return Chart(
            f"Water, % by {'penetration' if method.cone else 'blows'}",
            log_x=method.log,
            x_span=method.span,
            series=[*series, Series("Trials", self.trials)],
            x_label="Penetration, mm" if method.cone else "Blows",
            y_label="Water content, %",
        )
