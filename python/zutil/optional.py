"""Packages that only post-processing needs. They are imported late, so that control files run without them."""
import importlib
import sys
from typing import Any

_DISTRIBUTIONS = {"vtkmodules": "vtk"}


def require(module: str) -> Any:
    """Imports a module, or says how to install it."""
    package = module.partition(".")[0]
    try:
        importlib.import_module(package)
    except ModuleNotFoundError as error:
        if error.name != package:
            raise
        install = f"{sys.executable} -m pip install {_DISTRIBUTIONS.get(package, package)}"
        raise ModuleNotFoundError(f"this needs {package}. Install it with: {install}", name=package) from None
    return importlib.import_module(module)
