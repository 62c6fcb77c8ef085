import pytest

import rpc
from rpc.derive.order import finish_orders
from rpc.plan.model import Method
from rpc.plan.planner import make_plan
from rpc.plan.sweep import count_ideals


def choice(name, n, terms, max_part=None):
    (factor,) = make_plan(rpc.example(name)._spec).factors
    return min(factor.costs, key=lambda cost: cost.log2(n, terms, max_part)).method


@pytest.mark.parametrize(
    "request_, method",
    [
        (("zigzag", 100, 1000), Method.RECURRENCE),
        (("three_rowed", 30, 1000), Method.RECURRENCE),
        (("multicube", 12, 1000), Method.SWEEP),
        (("box33", 5, 500), Method.SWEEP),
        (("schmidt2", 100, 100), Method.SWEEP),
        (("crown", 200, 401, 1), Method.TRANSFER),
    ],
)
def test_the_choice(request_, method):
    assert choice(*request_) is method


@pytest.mark.parametrize(
    "name, n, ideals",
    [("zigzag", 5, 144), ("box33", 3, 980)],  # a Fibonacci number; MacMahon's formula
)
def test_counting_ideals(name, n, ideals):
    spec = rpc.example(name)._spec
    assert count_ideals(spec, finish_orders(spec)[0], n) == ideals


def test_a_long_fence_with_weightless_peaks_is_within_reach():
    text = "block low, high\nweight high = 0\nlow[i] < {high[i], high[i+1]}"
    # One low of 1: only high[1] can rise, and only if that low is the first.
    assert rpc.parse(text).module().series(200, 2) == [1, 201]


@pytest.mark.parametrize(
    "name, plan, message",
    [("schmidt2", "recurrence", "singular"), ("zigzag", "fastest", "unknown plan")],
)
def test_a_plan_that_cannot_serve(name, plan, message):
    with pytest.raises(rpc.RpcError, match=message):
        rpc.example(name).using(plan=plan).compile()
