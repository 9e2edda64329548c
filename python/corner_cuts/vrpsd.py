"""Vehicle routing with stochastic demands: plans with the least expected cost, and the proof.

The depot is stop 0, and is left out of routes.

>>> from corner_cuts import vrpsd
>>> instance = vrpsd.from_arrays(coordinates=[(0, 0), (3, 4), (0, -2)], means=[0, 7, 6], capacity=10)
>>> result = vrpsd.solve(instance)
>>> result.status, sorted(result.routes), result.travel_cost
('optimal', [[1], [2]], 14.0)
"""

from __future__ import annotations

import operator
import os
from collections.abc import Callable, Iterable, Mapping, Sequence
from copy import deepcopy
from functools import cached_property, partial
from typing import TYPE_CHECKING, Any, Literal, TypeAlias, TypedDict, Unpack

from . import _native
from ._calls import FilePath, Report, Watcher, flags, warn, watcher
from ._tables import csv_text

if TYPE_CHECKING:
    from numpy.typing import ArrayLike

__all__ = [
    "Info",
    "Instance",
    "ModelOptions",
    "Result",
    "RouteDetails",
    "Simulation",
    "Verdict",
    "check",
    "from_arrays",
    "read",
    "simulate",
    "solve",
]

# A path, a pandas or Polars frame, or a dict of columns.
Table: TypeAlias = Any


class ModelOptions(TypedDict, total=False):
    """The model flags of the `vrpsd` command. Their defaults follow the kind of file.

    Attributes:
        capacity: Of a vehicle. Tables and arrays need it.
        demand: The law of the demands. "fixed" is the plain CVRP.
        history: Past demands. Each day is a scenario, unless `demand` names another law.
        distances: A matrix, from rows to columns, in place of straight lines.
        recourse: Whether drivers refill only on running out, or also between stops where that pays.
        vehicles: Exactly this many routes, or any number.
        max_vehicles: At most this many routes.
        vehicle_cost: What each route adds to the objective.
        max_length: The limit on a route's planned travel plus service times.
        service_time: What each stop adds to that length.
        rounding: What is done to each distance.
        depot: The depot's name in a table, where it is not plain.
    """

    capacity: float | None
    demand: Literal["normal", "poisson", "fixed", "scenarios"] | None
    history: Table
    distances: Table
    recourse: Literal["classical", "restocking"] | None
    vehicles: int | Literal["free"] | None
    max_vehicles: int | None
    vehicle_cost: float | None
    max_length: float | Literal["none"] | None
    service_time: float | None
    rounding: Literal["nearest", "up", "down", "none"] | None
    depot: str | None


class RouteDetails(TypedDict):
    """One route. With restocking, a driver refills after a stop if less than its threshold is left."""

    stops: list[int]
    names: list[str] | None
    load: float
    travel_cost: float
    recourse_cost: float
    failure_probability: float
    length: float
    thresholds: list[float] | None
    restock_also: list[list[list[float]]] | None


class Simulation(TypedDict):
    """The cost of a sampled day: its mean, the mean's 95 % interval, and its standard deviation."""

    days: int
    seed: int
    mean: float
    interval: list[float]
    deviation: float
    days_with_failure: int
    days_with_restocking: int | None


class Info(Report):
    """How an instance was read, as by `vrpsd info`."""

    instance: str
    vertices: int
    customers: int
    total_demand: float
    vehicles_needed: int
    fill: float
    dispersion: float | None
    oversized_customers: list[int]
    network: dict[str, int] | None
    notes: list[str]
    settings: dict[str, Any]

    _SHOWN = ("instance", "customers")
    _PARTS = ("picture",)


class Instance:
    """Stops, demands and a fleet, from `read` or `from_arrays`. It draws itself in a notebook."""

    def __init__(self, load: Callable[..., _native.Instance], model: Mapping[str, Any]) -> None:
        for name in model.keys() - ModelOptions.__annotations__.keys():
            raise TypeError(f"got an unexpected keyword argument {name!r}")
        # Its own copies of the sources are kept, to read them again under other options.
        self._load, self._model, self._loaded = load, model, load(**model)

    @property
    def names(self) -> list[str] | None:
        """The name of each stop, by the number that it has in routes."""
        return self._loaded.names

    @cached_property
    def info(self) -> Info:
        """Its size, and the model in force."""
        return Info(self._loaded.info())

    def __str__(self) -> str:
        return str(self.info)

    def __repr__(self) -> str:
        return f"Instance({self.info.instance!r}, customers={self.info.customers})"

    def __reduce__(self) -> tuple[Any, ...]:
        return Instance, (self._load, self._model)

    def _repr_svg_(self) -> str:
        return str(self.info._part("picture"))


class _Plan(Report):
    instance: str
    objective: float | None
    travel_cost: float | None
    recourse_cost: float | None
    vehicle_cost: float | None
    routes: list[list[int]] | None
    route_details: list[RouteDetails] | None
    notes: list[str]
    settings: dict[str, Any]

    _PARTS = ("solution_file", "itinerary", "picture")

    def write(self, path: FilePath) -> None:
        """Writes the routes as a `.sol` file."""
        self._save(path, "solution_file")

    def write_itinerary(self, path: FilePath) -> None:
        """Writes a CSV file with a row for each stop, in driving order."""
        self._save(path, "itinerary")

    def plot(self, path: FilePath) -> None:
        """Draws the routes into an SVG file."""
        if not os.fspath(path).lower().endswith(".svg"):
            raise ValueError(f"the picture is SVG, so its name must end in .svg, unlike {os.fspath(path)}")
        self._save(path, "picture")

    def _repr_svg_(self) -> str:
        return str(self._part("picture"))


class Result(_Plan):
    """The best routes, and the proven bound. It draws itself in a notebook.

    `status` is "optimal", "infeasible" (see `reason` and `hint`), "time_limit", "memory_limit", "interrupted",
    "root_only" or "imprecise". What is not known is None.
    """

    status: str
    bound: float | None
    gap: float | None
    reason: str | None
    hint: str | None
    root_bound: float | None
    root_seconds: float | None
    seconds: float
    nodes: int
    cuts: dict[str, int]
    network: dict[str, int] | None
    mean_demand_plan: dict[str, Any] | None


class Verdict(_Plan):
    """All that is wrong with some routes, or else their cost. It is true if they are feasible."""

    feasible: bool
    faults: list[str]
    stated_cost: float | None
    simulation: Simulation | None

    _SHOWN = ("feasible", "objective", "faults")

    def __bool__(self) -> bool:
        return self.feasible


Routes: TypeAlias = Result | Verdict | FilePath | Iterable[Iterable[int]]


def read(source: Table, **model: Unpack[ModelOptions]) -> Instance:
    """Reads a VRPLIB, `.svrp`, Jabali or CSV file, or a data frame of stops.

    A frame, or a dict of columns, is read like a CSV file: it has columns such as name, x, y and demand.
    `history` and `distances` may be files or frames too. See `ModelOptions` for the other keywords.
    """
    return _noted(Instance(partial(_read, deepcopy(source)), deepcopy(model)))


def from_arrays(
    *,
    coordinates: ArrayLike | None = None,
    means: ArrayLike | None = None,
    deviations: ArrayLike | None = None,
    names: Iterable[str] | None = None,
    name: str = "arrays",
    **model: Unpack[ModelOptions],
) -> Instance:
    """Builds an instance from arrays that have an entry for each stop, the depot's first.

    Args:
        coordinates: An (x, y) for each stop. With `distances`, a square matrix, they serve only the picture.
        means: The mean demands. In their place, `history` has a row for each day and a column for each stop.
        deviations: Their standard deviations. Without them, a variance equals its mean.
        names: What the stops are called.
        name: What the instance is called.
        **model: See `ModelOptions`. `capacity` is needed.
    """
    listed = None if names is None else [str(name) for name in names]
    arrays = deepcopy([coordinates, means, deviations])
    return _noted(Instance(partial(_build, name, listed, *arrays), deepcopy(model)))


def solve(
    instance: Instance | FilePath,
    *,
    method: str | None = None,
    time_limit: float | str | None = None,
    memory_limit: int | str | None = None,
    threads: int | Literal["all"] | None = None,
    seed: int | None = None,
    lp: Literal["clp", "highs"] | None = None,
    start: Routes | None = None,
    savings: bool = False,
    root_only: bool = False,
    no_heuristic: bool = False,
    with_: Sequence[str] = (),
    without: Sequence[str] = (),
    max_arcs: int | None = None,
    progress: Watcher = False,
    **model: Unpack[ModelOptions],
) -> Result:
    """Finds the routes with the least expected cost, and proves it.

    Args:
        instance: An instance, or a file to read.
        method: "auto" is the default and the fastest. The paper's are "corner", "lagrange", "benders" and "parada".
        time_limit: Seconds, or a text such as "10m".
        memory_limit: What the whole process may hold, in MiB or as a text such as "2G".
        threads: The default is "all".
        seed: The heuristic's seed. With one thread it fixes the whole search.
        lp: The LP engine.
        start: The first incumbent: a result, lists of customers, or a `.sol` file.
        savings: Also plan for mean demands, and report that in `mean_demand_plan`.
        root_only: Stop when the root's bound is known.
        no_heuristic: Do without the primal heuristic.
        with_: Steps of the method to switch on.
        without: Steps to switch off.
        max_arcs: The largest network to build.
        progress: True for a table on standard error, or a function of a `Progress`.
        **model: Changes to the instance's `ModelOptions`, for this call.
    """
    path, text = (None, None) if start is None else _solution(start)
    on, off = (steps if isinstance(steps, str) else ",".join(steps) or None for steps in (with_, without))
    options = flags(method=method, time_limit=time_limit, memory_limit=memory_limit, threads=threads, seed=seed, lp=lp)
    options += flags(savings=bool(savings), root_only=bool(root_only), no_heuristic=bool(no_heuristic))
    options += flags(start=path, with_=on, without=off, max_arcs=max_arcs)
    return Result(_under(instance, model).solve(options, text, watcher(progress)))


def check(
    instance: Instance | FilePath,
    routes: Routes,
    *,
    simulate: int | None = None,
    seed: int | None = None,
    **model: Unpack[ModelOptions],
) -> Verdict:
    """Checks a result, lists of customers or a `.sol` file, and costs the routes in the directions given.

    `simulate` also drives them through so many sampled days. `model` changes the instance for this call: with
    another `history`, a plan is tried on days that it was not made from.
    """
    path, text = _solution(routes)
    return Verdict(_under(instance, model).check(flags(simulate=simulate, seed=seed), path or "routes", text))


def simulate(
    instance: Instance | FilePath,
    routes: Routes,
    days: int = 100_000,
    *,
    seed: int | None = None,
    **model: Unpack[ModelOptions],
) -> Simulation:
    """Drives feasible routes through sampled days. The other arguments are those of `check`."""
    verdict = check(instance, routes, simulate=operator.index(days), seed=seed, **model)
    if verdict.simulation is None:
        raise ValueError(f"cannot simulate these routes, because {verdict.faults[0]}")
    return verdict.simulation


def _read(stops: Table, **model: Any) -> _native.Instance:
    contents = {}

    def path(role: str, table: Table) -> Any:
        if table is None or isinstance(table, str | os.PathLike):
            return table
        contents[role] = csv_text(role, table)
        return role

    model |= {role: path(role, model.get(role)) for role in ("history", "distances")}
    return _native.read_instance(path("stops", stops), flags(**model), contents)


def _build(
    name: str, names: list[str] | None, coordinates: Any, means: Any, deviations: Any, **model: Any
) -> _native.Instance:
    from ._arrays import floats

    if model.get("depot") is not None:
        raise ValueError("depot is for tables; in arrays the depot comes first")
    tables = {"coordinates": coordinates, **{role: model.pop(role, None) for role in ("distances", "history")}}
    stops: dict[str, Any] = {"names": names}
    for dimensions, arrays in enumerate([{"means": means, "deviations": deviations}, tables], start=1):
        stops |= {role: None if array is None else floats(role, array, dimensions) for role, array in arrays.items()}
    if coordinates is not None and stops["coordinates"].shape[1] != 2:
        raise ValueError(f"coordinates must be pairs, but their shape is {stops['coordinates'].shape}")
    if stops["history"] is not None:
        stops["history"], model["history"] = stops["history"].T, "history"
    return _native.build_instance(name, flags(**model), stops)


def _noted(instance: Instance, known: Sequence[str] = (), depth: int = 2) -> Instance:
    warn((note for note in instance._loaded.notes if note not in known), depth)
    return instance


def _under(instance: Instance | FilePath, model: ModelOptions) -> _native.Instance:
    """The instance, read again if `model` changes it."""
    if not isinstance(instance, Instance):
        return _noted(Instance(partial(_read, instance), model), depth=3)._loaded
    if not model:
        return instance._loaded
    # The command takes only one of these two, so either replaces the other.
    fleet = dict.fromkeys(["vehicles", "max_vehicles"]) if model.keys() & {"vehicles", "max_vehicles"} else {}
    changed = Instance(instance._load, {**instance._model, **fleet, **model})
    return _noted(changed, instance._loaded.notes, depth=3)._loaded


def _solution(routes: Routes) -> tuple[FilePath | None, str | None]:
    """The path of a solution file, or else its text."""
    if isinstance(routes, str | os.PathLike):
        return routes, None
    if not isinstance(routes, _Plan):
        lines = [" ".join(str(operator.index(stop)) for stop in route) for route in routes]
        if not any(lines):
            raise ValueError("there is no route; expected lists of customers, such as [[3, 1], [2]]")
        return None, "".join(f"Route #{number}: {line}\n" for number, line in enumerate(lines, start=1))
    if (text := routes._part("solution_file")) is None:
        raise ValueError(f"{routes!r} has no routes")
    return None, text
