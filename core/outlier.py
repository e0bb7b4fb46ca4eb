"""Which point spoils a straight line."""

from collections.abc import Sequence
from statistics import StatisticsError, linear_regression

Point = tuple[float, float]


def odd_one_out(points: Sequence[Point]) -> Point | None:
    """The one without which the others lie straightest. Of three, it could be any."""

    def scatter_without(left_out: int) -> float:
        xs, ys = zip(*(each for at, each in enumerate(points) if at != left_out), strict=True)
        try:
            slope, at_zero = linear_regression(xs, ys)
        except StatisticsError:  # they stand at one x
            return float("inf")
        return float(sum((at_zero + slope * x - y) ** 2 for x, y in zip(xs, ys, strict=True)))

    return points[min(range(len(points)), key=scatter_without)] if len(points) > 3 else None
