import itertools
import pickle
from pathlib import Path
from typing import Any
from xml.etree import ElementTree

import numpy as np
import pandas as pd
import pytest
from conftest import SAMPLES, assert_fails_as, assert_reports_as, command

from corner_cuts import InputWarning, vrpsd

SMALL = SAMPLES / "lookalike_20_5_0.90_0.svrp"
STOPS, SPRING, SUMMER = (SAMPLES / f"dairy-{name}.csv" for name in ("stops", "spring", "summer"))
CORNERS: dict[str, Any] = {"coordinates": [(0, 0), (3, 4), (0, -2)], "means": [0, 7, 6], "capacity": 10}


@pytest.fixture(scope="module")
def plan() -> vrpsd.Result:
    return vrpsd.solve(vrpsd.read(STOPS, history=SPRING, capacity=70), threads=1)


def test_reports_and_files_are_the_commands() -> None:
    instance = vrpsd.read(SMALL, vehicles="free", vehicle_cost=2.5)
    model = [SMALL, "--vehicles=free", "--vehicle-cost=2.5"]
    result = vrpsd.solve(instance, threads=1, seed=3, time_limit=100, without=["enumeration", "edge-tree"])
    search = ["--threads=1", "--seed=3", "--time-limit=100", "--without=enumeration,edge-tree"]
    assert_reports_as(result, "vrpsd", "solve", *model, *search, "--out=a.sol", "--itinerary=a.csv")
    result.write("b.sol")
    result.write_itinerary(Path("b.csv"))
    assert all(Path(f"a.{end}").read_bytes() == Path(f"b.{end}").read_bytes() for end in ("sol", "csv"))

    assert_reports_as(instance.info, "vrpsd", "info", *model)
    verdict = vrpsd.check(instance, "b.sol", simulate=500, seed=2)
    assert_reports_as(verdict, "vrpsd", "check", *model, "b.sol", "--simulate=500", "--seed=2")
    assert str(verdict) == command("vrpsd", "check", *model, "b.sol", "--simulate=500", "--seed=2").stdout.rstrip()
    assert verdict.route_details
    assert vrpsd.RouteDetails.__annotations__.keys() == verdict.route_details[0].keys()
    assert vrpsd.Simulation.__annotations__.keys() == vrpsd.simulate(instance, result, 2).keys()


@pytest.mark.parametrize("seed", range(5))
def test_one_way_distances_and_past_days_give_the_optimum_of_brute_force(seed: int) -> None:
    random = np.random.default_rng(seed)
    distances = random.integers(10, 20, (6, 6)) * (1 - np.eye(6))
    history = random.integers(0, 7, (4, 6)) * (np.arange(6) > 0)

    def cost(route: tuple[int, ...]) -> float:
        stops = list(route)
        trips = np.maximum(0, np.ceil(history[:, stops].cumsum(axis=1) / 9) - 1)
        recourse = np.diff(trips, prepend=0).mean(axis=0) @ (distances[0, stops] + distances[stops, 0])
        fits = history[:, stops].mean(axis=0).sum() <= 9
        return float(distances[[0, *stops], [*stops, 0]].sum() + recourse) if fits else np.inf

    def best(left: frozenset[int]) -> float:
        routes = (route for size in range(len(left)) for route in itertools.permutations(left, size + 1))
        return min((cost(route) + best(left - set(route)) for route in routes if min(left) in route), default=0)

    result = vrpsd.solve(vrpsd.from_arrays(distances=np.asfortranarray(distances), history=history, capacity=9))
    assert (result.status, result.objective) == ("optimal", pytest.approx(best(frozenset(range(1, 6)))))


def test_every_shape_of_table_gives_the_instance_of_the_files(plan: vrpsd.Result) -> None:
    stops, wide = pd.read_csv(STOPS), pd.read_csv(SPRING, parse_dates=["date"])
    long = wide.melt("date", var_name="stop", value_name="demand")
    days, points = wide.set_index("date"), stops[["x", "y"]].to_numpy()
    matrix = np.linalg.norm(points[:, None] - points, axis=2)
    named = pd.DataFrame(matrix, index=stops["name"], columns=stops["name"]).iloc[::-1]
    histories = [wide, long, long.set_index(["date", "stop"]), days, days.rename_axis(None), days.T]
    histories += [days.reset_index(drop=True), wide.to_dict("list")]
    tables = [stops.set_index("name"), stops.set_index("name").rename_axis(None), stops.set_index("name", drop=False)]
    instances = [vrpsd.read(stops, history=history, capacity=70) for history in histories]
    instances += [vrpsd.read(table, history=SPRING, capacity=70) for table in tables]
    for distances in (matrix, named, pd.DataFrame(matrix), named.iloc[::-1].reset_index(drop=True)):
        instances.append(vrpsd.read(stops[["name"]], history=SPRING, distances=distances, capacity=70))
    past = days.reindex(columns=stops["name"], fill_value=0)
    instances.append(vrpsd.from_arrays(coordinates=points, history=past, names=stops["name"], capacity=70))
    for instance in instances:
        assert instance.names == list(stops["name"])
        assert vrpsd.check(instance, plan).objective == pytest.approx(plan.objective)


def test_names_and_fractions_survive_a_table_and_stay_text_in_the_picture() -> None:
    names = ["Depot", "#1 Deli", 'a;b;c;d;e, "f"', "<b>&é"]
    table = {"name": names, "x": [0, 1.125, 2e-7, 3], "y": [0, 0, 0, 0], "demand": [None, 1.234, 2, 3]}
    instance = vrpsd.read(table, capacity=9)
    assert not any("1.234" in note for note in instance.info.notes)
    assert (instance.names, instance.info.total_demand) == (names, pytest.approx(6.234))
    for drawn in (instance, vrpsd.solve(instance)):
        assert "<b>&é" in "".join(ElementTree.fromstring(drawn._repr_svg_()).itertext())


def test_options_change_an_instance_for_one_call() -> None:
    means = np.array([0.0, 7, 6])
    instance = vrpsd.from_arrays(**CORNERS | {"means": means}, vehicles=2)
    means[:] = 100
    assert vrpsd.solve(instance, capacity=13, demand="fixed", max_vehicles=1).objective == pytest.approx(7 + 45**0.5)
    assert vrpsd.solve(instance).travel_cost == 14


def test_a_plan_is_tried_on_other_days(plan: vrpsd.Result) -> None:
    plan.write("plan.sol")
    verdict = vrpsd.check(vrpsd.read(STOPS, history=SPRING, capacity=70), plan, history=SUMMER)
    assert_reports_as(verdict, "vrpsd", "check", STOPS, "plan.sol", "--capacity=70", "--history", SUMMER)
    busy = vrpsd.from_arrays(coordinates=CORNERS["coordinates"], history=[[0, 7, 6]], capacity=10)
    assert vrpsd.check(busy, [[1, 2]]).recourse_cost == 4


def test_a_start_is_the_first_incumbent(plan: vrpsd.Result) -> None:
    assert plan.routes
    plan.write("plan.sol")
    starts: list[vrpsd.Routes] = [plan, plan.routes, "plan.sol"]
    for start in starts:
        result = vrpsd.solve(STOPS, history=SPRING, capacity=70, start=start, time_limit=1e-9)
        assert result.objective == pytest.approx(plan.objective)


def test_faults_and_infeasibility_are_results() -> None:
    instance = vrpsd.from_arrays(**CORNERS)
    verdict = vrpsd.check(instance, np.array([[1, 1]]))
    assert not verdict
    assert any("customer 2" in fault for fault in verdict.faults)
    with pytest.raises(ValueError, match="cannot simulate"):
        vrpsd.simulate(instance, [[1]])
    result = vrpsd.solve(instance, vehicles=1)
    assert (result.status, result.routes, bool(result.reason)) == ("infeasible", None, True)
    with pytest.raises(ValueError, match="no solution"):
        result.write("none.sol")
    assert not Path("none.sol").exists()


def test_results_and_instances_can_be_pickled(plan: vrpsd.Result) -> None:
    copy, instance = pickle.loads(pickle.dumps([plan, vrpsd.from_arrays(**CORNERS)]))
    assert (copy.routes, str(copy), copy._repr_svg_()) == (plan.routes, str(plan), plan._repr_svg_())
    assert vrpsd.solve(instance).travel_cost == 14


def test_a_note_is_a_warning_that_blames_the_caller() -> None:
    table = {"x": [0, 1], "y": [0, 1], "demand": [0, 1], "deviation": [0, 1], "colour": ["red", "blue"]}
    with pytest.warns(InputWarning, match="colour") as caught:
        vrpsd.solve(vrpsd.read(table, capacity=3), capacity=4)
    assert [warning.filename for warning in caught] == [__file__]


def test_bad_input_has_the_commands_message(plan: vrpsd.Result) -> None:
    Path("cut.svrp").write_text(SMALL.read_text()[:600])
    Path("empty.vrp").touch()
    for kind, path in [
        (FileNotFoundError, "no.vrp"),
        (OSError, "."),
        (ValueError, "cut.svrp"),
        (ValueError, "empty.vrp"),
    ]:
        assert_fails_as(kind, lambda path=path: vrpsd.read(path), "vrpsd", "info", path)
    assert_fails_as(ValueError, lambda: vrpsd.solve(SMALL, threads=0), "vrpsd", "solve", SMALL, "--threads=0")
    assert_fails_as(OSError, lambda: vrpsd.check(SMALL, "no.sol"), "vrpsd", "check", SMALL, "no.sol")
    with pytest.raises(OSError, match="its folder does not exist"):
        plan.plot("no/routes.svg")
    with pytest.raises(ValueError, match="no route"):
        vrpsd.check(SMALL, [])
    with pytest.raises(TypeError, match="capacty"):
        vrpsd.read(SMALL, capacty=3)


@pytest.mark.parametrize(
    "change",
    [
        {"capacity": None},
        {"capacity": float("nan")},
        {"means": None},
        {"means": []},
        {"means": [0, 1]},
        {"means": [0, -1, 1]},
        {"means": [0, np.nan, 1]},
        {"means": [0, "many", 1]},
        {"means": [0, 1j, 1]},
        {"means": [3, 1, 1]},
        {"deviations": [0, np.nan, 1]},
        {"deviations": [0, 1e200, 1]},
        {"coordinates": None},
        {"coordinates": np.zeros((2, 3))},
        {"coordinates": [(0, 0), (np.inf, 0), (1, 1)]},
        {"coordinates": [(0, 0), (np.nan, 0), (1, 1)], "distances": 1 - np.eye(3)},
        {"distances": np.ones((3, 2))},
        {"distances": -np.ones((3, 3))},
        {"distances": np.full((3, 3), np.nan)},
        {"history": [[0, 1, 1]]},
        {"means": None, "history": np.zeros((0, 3))},
        {"means": None, "history": np.zeros((3, 0))},
        {"means": None, "history": [[0, np.nan, 1]]},
        {"means": None, "history": [[0, -1, 1], [0, 3, 1]]},
        {"names": ["one"]},
        {"depot": "Mill"},
    ],
    ids=str,
)
def test_bad_arrays_are_refused(change: dict[str, Any]) -> None:
    with pytest.raises(ValueError, match=r"\w+ \w+"):
        vrpsd.from_arrays(**CORNERS | change)
