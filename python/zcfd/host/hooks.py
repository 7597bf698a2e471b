"""Runs a file of hooks, and calls them. The requests are those of ts/config/hooks/exchange.ts."""
from __future__ import annotations

import faulthandler
import inspect
import json
from array import array
from collections import abc
from typing import Any, Dict, Mapping, Tuple

from .. import coupling
from ..utils import config
from .channel import Message
from .faults import describe_fault
from .loading import run_control_file

ATTRIBUTES = {
    "total_cycles": "totalCycles",
    "solve_cycle": "solveCycle",
    "real_time_cycle": "realTimeCycle",
    "flow_converged": "flowConverged",
}


class Solver:
    """What every hook is given. Hooks keep their own attributes on it too."""

    def __init__(self, parameters: Dict[str, Any], state: Dict[str, Any]) -> None:
        self.parameters = parameters
        self.state = state
        # zCFD's hooks only pass these on.
        self.mesh = [object()]
        self.solver_data = [object()]
        self.solverlib = object()


class Hooks:
    def __init__(self, opening: Dict[str, Any], numbers: array[float], control: Mapping[str, Any]) -> None:
        """`control` is the dictionary of the control file, if this process ran it."""
        self._path: str = opening["hooks"]
        self._hooks: Mapping[str, Any] = {}
        self._surface = coupling.current = _surface(opening["points"], opening["faces"], numbers)
        given = json.loads(opening["parameters"]) if "parameters" in opening else control
        fsi, variables = opening["keys"]
        config.parameters.update(given, **opening["names"])
        config.parameters["fsi"] = {**given[fsi], "user variables": given[fsi].get(variables) or {}}
        self._solver = Solver(config.parameters, json.loads(opening.get("state", "{}")))

    def load(self) -> Message:
        # A crash in a library then leaves the hook's line in the log.
        faulthandler.enable()
        try:
            hooks = run_control_file(self._path).get("generic_fsi_coupling")
        except BaseException as error:
            return {"fault": describe_fault(error)}, array("d")
        if not isinstance(hooks, abc.Mapping):
            return {}, array("d")
        self._hooks = hooks
        return {"entries": [self._describe(key, hook) for key, hook in hooks.items()]}, array("d")

    def call(self, calling: Dict[str, Any], numbers: array[float]) -> Message:
        self._surface.receive(numbers)
        attributes = vars(self._solver)
        attributes.update({name: calling[key] for name, key in ATTRIBUTES.items()})
        attributes.update(real_time_step=float(calling["timeStep"]), time=float(calling["time"]))
        try:
            result = self._hooks[calling["entry"]](self._solver)
            if inspect.iscoroutine(result) or inspect.isgenerator(result):
                result.close()
                raise TypeError("a hook must be a plain function, without 'async' or 'yield'")
            return {"state": _stored(self._solver.state)}, self._surface.asked
        except BaseException as error:
            return {"fault": describe_fault(error)}, array("d")

    def _describe(self, key: Any, hook: Any) -> Tuple[str, str, Any]:
        code = getattr(hook, "__code__", None)
        line = code.co_firstlineno if code and code.co_filename == self._path else None
        return str(key), "function" if callable(hook) else "none" if hook is None else "other", line


def _surface(points: int, faces: int, numbers: array[float]) -> coupling.GenericFsi:
    whole = [int(number) for number in numbers[3 * points:]]
    return coupling.GenericFsi(numbers[:3 * points], whole[:faces + 1], whole[faces + 1:-points], whole[-points:])


def _stored(state: Any) -> str:
    if not isinstance(state, dict):
        raise TypeError("solver.state must stay a dictionary")
    try:
        return json.dumps(state, default=_plain)
    except (TypeError, ValueError) as error:
        raise TypeError(f"solver.state cannot be stored as JSON: {error}") from None


def _plain(value: Any) -> Any:
    if hasattr(value, "tolist"):
        return value.tolist()
    raise TypeError(f"it holds an object of type {type(value).__name__}")
