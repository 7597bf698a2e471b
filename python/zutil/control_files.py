"""Building one control file from others."""
import importlib
import os
import sys
from types import ModuleType
from typing import Any, Dict, Mapping, Optional

from zcfd.source import run_source

# The modules that this process has written, by name, so that an older one in another folder is not taken instead.
written_modules: Dict[str, str] = {}


def get_parameters_from_file(filename: str, namespace: Optional[Dict[str, Any]] = None) -> Any:
    """Runs another control file, `.py` optional, and gives its `parameters`.

    With `namespace=globals()` it runs among the caller's names, so its functions see what the caller changes.
    """
    path = _find_file(filename)
    if path is None:
        return importlib.import_module(os.fspath(filename)).parameters
    names = _new_namespace(path) if namespace is None else namespace
    run_source(path, names)
    if "parameters" not in names:
        raise ValueError(f"{filename} has no dictionary named 'parameters'")
    return names["parameters"]


def include(filename: str) -> None:
    """Runs a file if it exists. As in zCFD, its names do not reach the caller."""
    if path := _find_file(filename):
        run_source(path, _new_namespace(path))


def get_zone_info(module_name: str) -> Optional[ModuleType]:
    """The module of zone names that a mesh converter or `zutil.farm` wrote, or None if there is none."""
    path = written_modules.get(module_name) or _find_file(module_name)
    if path is None:
        return None
    module = ModuleType(module_name)
    module.__file__ = path
    run_source(path, vars(module))
    _warn_of_lost_zones(module, sys._getframe(1).f_globals.get("parameters"))
    return module


def get_default_zone_info() -> Optional[ModuleType]:
    """`get_zone_info` for `<the calling file>_zone`."""
    caller = sys._getframe(1).f_code.co_filename
    return get_zone_info(os.path.splitext(caller)[0] + "_zone")


def find_next_zone(parameters: Mapping[str, Any], zone_prefix: str) -> str:
    """The first key `<zone_prefix>_<n>` that is free, in any letter case."""
    taken = {key.lower() for key in parameters}
    keys = (f"{zone_prefix}_{number}" for number in range(1, len(taken) + 2))
    return next(key for key in keys if key.lower() not in taken)


def _warn_of_lost_zones(module: ModuleType, parameters: Any) -> None:
    """The guide's way of merging turbines into a case overwrites its own zones, such as a forest."""
    turbines = getattr(module, "turb_zone", {})
    taken = [key for key in turbines if isinstance(parameters, dict) and key in parameters]
    if taken:
        print(
            f"Warning: the case already has {', '.join(taken)}, which a turbine of {module.__name__} replaces if it is "
            "merged under the same key. Give create_trbx_zcfd_input a first_zone that follows the case's own."
        )


def _find_file(name: str) -> Optional[str]:
    """Looks beside the control file, then in the working folder, then wherever else `import` would."""
    file = os.fspath(name)
    file += "" if file.endswith(".py") else ".py"
    paths = (os.path.abspath(os.path.join(folder, file)) for folder in (sys.path[0], os.curdir, *sys.path[1:]))
    return next((path for path in paths if os.path.isfile(path)), None)


def _new_namespace(path: str) -> Dict[str, Any]:
    return {"__name__": __name__, "__file__": path}
