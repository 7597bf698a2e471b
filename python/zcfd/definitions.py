"""Values from `run_zcfd --define`. The host fills `given`, and reports `read` so that a misspelt name is caught."""
import re
from typing import Any, Dict, List

given: Dict[str, Any] = {}
read: List[str] = []


def define(name: str, default: Any = None) -> Any:
    """The value of `--define <name>=...`, as the type of `default`; or else `default`."""
    read.append(name)
    value = given.get(name, default)
    if type(default) in (int, float) and isinstance(value, str) and re.fullmatch(r"0\d+", value):
        value = int(value)
    if default is None or type(value) is type(default):
        return value
    if isinstance(default, str):
        return str(value)
    if type(default) in (int, float) and type(value) in (int, float):
        return float(value)
    if isinstance(default, tuple) and isinstance(value, list):
        return tuple(value)
    raise TypeError(f"--define {name} must be like {default!r}, not {value!r}")
