"""Fitting a Growth to measured work."""

from collections.abc import Mapping
from math import log2

from rpc.plan.model import Growth


def fit(work: Mapping[int, float]) -> Growth:
    """A power through the last two samples, or an exponential if three show one."""
    points = [(x, log2(max(value, 1))) for x, value in sorted(work.items())]
    if not points:
        return Growth()
    x, y = points[-1]
    degree = rate = 0.0
    if len(points) >= 2:
        (x0, y0), (x1, y1) = points[max(len(points) - 3, 0)], points[-2]
        degree = max(0.0, (y - y1) / log2((x + 2) / (x1 + 2)))
        # Each sample doubles x: a power gains the same again, an exponential twice.
        if x0 < x1 and y - y1 > max(3.0, 1.75 * (y1 - y0)):
            degree, rate = 0.0, (y - y1) / (x - x1)
    degree, rate = round(degree, 2), round(rate, 2)
    return Growth(round(y - degree * log2(x + 2) - rate * x, 2), degree, rate)
