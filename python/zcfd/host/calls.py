"""Each way of calling a user's function, on rows laid out as in ts/config/sources/program.ts."""
import inspect
from collections import abc
from types import SimpleNamespace
from typing import Any, Callable, Dict, Iterable, Iterator, Tuple

Function = Callable[..., Any]

COUNTERS = ("RealTimeStep", "Cycle", "zone")
CFL_ATTRIBUTES = ("min_cfl", "max_cfl", "current_cfl", "coarse_cfl", "transport_cfl", "cfl_ramp")
CFL_LISTS = ("cfl_pmg", "transport_cfl_pmg")

# One object for the whole run, since a ramp may keep its own attributes on it.
_cfl = SimpleNamespace()


def _rows(numbers: Iterable[float], width: int) -> Iterator[Tuple[float, ...]]:
    return zip(*[iter(numbers)] * width)


def _scale(function: Function, numbers: Iterable[float]) -> Iterator[Any]:
    for point in _rows(numbers, 3):
        yield function(list(point))


def _transform(function: Function, numbers: Iterable[float]) -> Iterator[Any]:
    for vector in _rows(numbers, 3):
        yield function(*vector)


def takes_keyword(function: Function, name: str) -> bool:
    try:
        parameters = inspect.signature(function).parameters
    except (TypeError, ValueError):
        return False
    return name in parameters or any(each.kind is each.VAR_KEYWORD for each in parameters.values())


def _motion(function: Function, numbers: Iterable[float]) -> Iterator[Any]:
    timed = takes_keyword(function, "time")
    for x, y, z, time in _rows(numbers, 4):
        yield function(x, y, z, time=time) if timed else function(x, y, z)


def _signal(function: Function, numbers: Iterable[float]) -> Iterator[Any]:
    for row in _rows(numbers, 4):
        yield function(*row)


def _triple(function: Function, numbers: Iterable[float]) -> Iterator[Any]:
    yield function()


def _velocity(function: Function, numbers: Iterable[float]) -> Iterator[Any]:
    # No parameter can be named "time step", so a function without **kwargs may spell it with an underscore.
    step_name = "time step" if takes_keyword(function, "time step") else "time_step"
    for time, step in _rows(numbers, 2):
        offered = {"time": time, step_name: step}
        yield function(**{name: value for name, value in offered.items() if takes_keyword(function, name)})


def _leaves(function: Function, numbers: Iterable[float]) -> Iterator[Any]:
    cells = list(_rows(numbers, 4))
    results = function(cells)
    results = list(results) if isinstance(results, abc.Iterable) else []
    if len(results) != len(cells):
        raise TypeError(f"it must return a list with an item for each of the {len(cells)} cells")
    yield from results


def call_with_keywords(function: Function, names: Iterable[str], numbers: Iterable[float]) -> Iterator[Any]:
    """A driven condition, which is given a row of the report, or a rotor's controller."""
    yield function(**{name: int(value) if name in COUNTERS else value for name, value in zip(names, numbers)})


def _initial(function: Function, numbers: Iterable[float]) -> Iterator[Any]:
    for pressure, temperature, u, v, w, distance, x, y, z in _rows(numbers, 9):
        yield function(
            pressure=pressure, temperature=temperature, velocity=[u, v, w], wall_distance=distance, location=[x, y, z]
        )


def _ramp(function: Function, numbers: Iterable[float]) -> Iterator[Any]:
    for solve_cycle, real_time_cycle, *given in _rows(numbers, 2 + len(CFL_ATTRIBUTES) + 2 * len(CFL_LISTS)):
        vars(_cfl).update(zip(CFL_ATTRIBUTES, given))
        vars(_cfl).update(zip(CFL_LISTS, [list(pair) for pair in _rows(given[len(CFL_ATTRIBUTES):], 2)]))
        value = function(int(solve_cycle), int(real_time_cycle), _cfl)
        yield [value, *(getattr(_cfl, name) for name in CFL_ATTRIBUTES + CFL_LISTS)]


CONVENTIONS: Dict[str, Callable[[Function, Iterable[float]], Iterator[Any]]] = {
    "scale": _scale,
    "transform": _transform,
    "direction": _transform,
    "motion": _motion,
    "velocity": _velocity,
    "signal": _signal,
    "source": _signal,
    "triple": _triple,
    "ratio": _transform,
    "leaves": _leaves,
    "initial": _initial,
    "ramp": _ramp,
}
