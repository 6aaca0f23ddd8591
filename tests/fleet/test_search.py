"""The fleet's search against brute force, and against the published solutions of Ulsrud et al."""

import itertools
import json
import math
import sys
from dataclasses import replace

import numpy as np
import pytest

import routing
from benchmarks import mongstad
from benchmarks.mongstad_evaluator import evaluate
from benchmarks.mongstad_rules import Instance
from benchmarks.mongstad_tables import tables_of
from routing.fleet.neighbourhoods import no_voyages, total
from routing.fleet.partitioning import Columns, Partition
from routing.fleet.problem import pose
from routing.fleet.search import Search
from routing.fleet.voyages import best_value, new_ledger, price_all, rough_value
from routing.supply.planner import best_plan
from routing.supply.problem import pose as pose_run
from tests.fleet.cases import drawn_fleet
from tests.supply.cases import drawn_forecast


def instance(name):
    return Instance.read(mongstad.FOLDER / "instances" / f"{name}.json")


@pytest.mark.usefixtures("shared")
def test_the_evaluator_gives_published_solutions_their_published_costs():
    for row in mongstad.best_known():
        theirs, ours = mongstad.published(row["instance"])
        assert ours == pytest.approx(theirs, abs=1e-6) == pytest.approx(float(row["best_known"]), abs=1e-3)


@pytest.mark.usefixtures("shared")
@pytest.mark.parametrize("name", ["9-11-1-1", "19-21-3-2_critical", "21-24-3-1_mixed"])
def test_the_tables_price_any_voyage_as_the_evaluator_does(name):
    case, rng, sailable = instance(name), np.random.default_rng(1), 0
    tables = tables_of(case)
    ledger, optional = new_ledger(tables), replace(case)
    vars(optional)["penalties"] = [0.0] * len(case.orders)
    for _ in range(120):
        vessel, orders = (
            int(rng.integers(len(case.vessels))),
            rng.permutation(len(case.orders))[: rng.integers(1, 8)],
        )
        stops = (orders + 1).astype(np.int8)
        value = best_value(tables, ledger, vessel, stops)
        assert value == pytest.approx(
            evaluate(optional, {case.vessels[vessel].name: orders.tolist()}), rel=1e-6
        )
        assert value == math.inf or rough_value(tables, vessel, stops) >= value * (1 - 1e-6)
        sailable += value < math.inf
    assert 20 < sailable < 120


@pytest.mark.usefixtures("shared")
@pytest.mark.parametrize(
    ("name", "optimum"), [("7-9-1-2", 2206.0809), ("9-11-1-2", 8392.1586), ("11-13-2-1", 3470.8118)]
)
def test_the_benchmark_s_command_reaches_proven_optima(name, optimum, monkeypatch, capsys):
    path = mongstad.FOLDER / "instances" / f"{name}.json"
    monkeypatch.setattr(sys, "argv", ["mongstad", str(path), "--seconds", "600", "--json"])
    mongstad.main()
    found = json.loads(capsys.readouterr().out)
    assert found["objective"] == pytest.approx(optimum, abs=1e-3)
    assert evaluate(instance(name), found["voyages"]) == found["objective"]


@pytest.mark.usefixtures("shared")
def test_partitioning_every_voyage_gives_the_proven_optimum():
    tables = tables_of(instance("5-6-1-1"))
    ledger, skip_value = new_ledger(tables), np.minimum(tables.duties.skip_value, 1e6)
    orders = [
        (*order, *[0] * (6 - count))
        for count in range(1, 7)
        for order in itertools.permutations(range(1, 7), count)
    ]
    price_all(tables, ledger, np.array(orders, dtype=np.int8))
    known = no_voyages(tables)
    known.stops[0, 0], known.length[0], known.value[0] = 1, 1, 1e5
    partition = Partition(tables, skip_value, known.length > 0)
    columns, _, bound = partition.by_promise(Columns.of(ledger), known)
    assert (
        bound - 0.01
        <= total(partition.choose(columns, known, 600), skip_value)
        == pytest.approx(1939.59, abs=0.01)
    )


def by_brute_force(fleet, forecast):
    """Every way to share the stops, each voyage planned as a supply run."""
    numbers, costs = range(1, len(fleet.stops) + 1), {}

    def cost_of(vessel, stops):
        if stops and (vessel, stops) not in costs:
            run = problem.of_vessel(vessel, stops)
            plan = best_plan(run)
            costs[vessel, stops] = plan.cost if plan else math.inf
        return costs.get((vessel, stops), 0.0)

    problem, least = pose(fleet, forecast), math.inf
    for owners in itertools.product([None, *range(len(fleet.vessels))], repeat=len(numbers)):
        own = dict(zip((stop.name for stop in fleet.stops), owners, strict=True))
        if all(
            (
                stop.skip_cost is not None
                if own[stop.name] is None
                else stop.vessel in (None, fleet.vessels[own[stop.name]].name)
            )
            and all(None in (own[name], own[stop.name]) or own[name] == own[stop.name] for name in stop.after)
            for stop in fleet.stops
        ):
            sailing = sum(
                cost_of(v, tuple(n for n in numbers if owners[n - 1] == v)) for v in range(len(fleet.vessels))
            )
            least = min(
                least, sailing + sum(stop.skip_cost for stop in fleet.stops if own[stop.name] is None)
            )
    return least


@pytest.mark.parametrize(
    ("seed", "mode"), [(1, "optimal"), (2, "optimal"), (3, "constant_speed"), (4, "constant_power")]
)
def test_small_fleets_equal_brute_force(seed, mode, tmp_path):
    fleet, forecast = drawn_fleet(seed, 4, speed_mode=mode), drawn_forecast(tmp_path, seed)
    least = by_brute_force(fleet, forecast)
    assert least < math.inf
    assert routing.plan(fleet, forecast).best.cost == pytest.approx(least, rel=0.005)


def test_a_voyage_equals_the_same_stops_planned_alone(tmp_path):
    fleet, forecast = drawn_fleet(1, 6), drawn_forecast(tmp_path, 1)
    voyage = routing.plan(fleet, forecast).best.voyages[0]
    member = next(member for member in fleet.vessels if member.name == voyage.vessel)
    stops = [number for number, stop in enumerate(fleet.stops, 1) if stop.name in voyage.order]
    alone = best_plan(pose_run(fleet.run_of(member, stops), forecast))
    assert (voyage.order, voyage.cost) == (alone.order, pytest.approx(alone.cost))


@pytest.mark.usefixtures("shared")
def test_a_seed_settles_the_search_and_a_struck_voyage_is_replaced():
    first, again = (Search(tables_of(instance("11-13-2-1")), seed=3) for _ in range(2))
    for search in (first, again):
        search.run(600)
    assert (first.orders, first.voyages_tried, first.ended_by) == (
        again.orders,
        again.voyages_tried,
        "no_gain",
    )
    again.strike(0)
    assert set(again.orders[0]) != set(first.orders[0])
    assert first.value <= again.value < 1.2 * first.value
