"""Lets `import zcfd` reach `zcfd.utils.config` and its like, without loading them for every control file."""
import importlib
import importlib.util
from types import ModuleType
from typing import Callable


def submodule_getter(package: str) -> Callable[[str], ModuleType]:
    def get(name: str) -> ModuleType:
        if name.startswith("_") or not importlib.util.find_spec(f"{package}.{name}"):
            raise AttributeError(f"module '{package}' has no attribute '{name}'")
        return importlib.import_module(f"{package}.{name}")

    return get
