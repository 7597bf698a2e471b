"""Runs a control file as a module."""
import ast
import importlib.util
import os
import sys
import warnings
from importlib.machinery import ModuleSpec
from types import ModuleType
from typing import Any, Dict, List, Optional, Sequence

# Imported before the file's folder joins the path, where a case named like a standard module would shadow it.
import zutil  # noqa: F401
from zcfd.source import read_source, run_source


class _PinnedModule:
    """Keeps `import random` meaning the library when the control file is itself random.py."""

    def __init__(self, spec: ModuleSpec) -> None:
        self._spec = spec

    def find_spec(
        self, name: str, path: Optional[Sequence[str]], target: Optional[ModuleType] = None
    ) -> Optional[ModuleSpec]:
        return self._spec if name == self._spec.name else None


def run_control_file(path: str) -> Dict[str, Any]:
    """Gives the file's names. As under zCFD it is not `__main__`, and it can import what lies beside it."""
    name = os.path.splitext(os.path.basename(path))[0]
    namesake = None if "." in name or name in sys.modules else importlib.util.find_spec(name)
    if namesake and namesake.origin != path:
        sys.meta_path.insert(0, _PinnedModule(namesake))
    module = ModuleType("control_file" if namesake or name in sys.modules else name)
    module.__file__ = path
    sys.modules[module.__name__] = module
    sys.path.insert(0, os.path.dirname(path))
    sys.path.append(os.getcwd())
    sys.argv = [path]
    run_source(path, vars(module))
    return vars(module)


def repeated_keys(path: str) -> List[Dict[str, Any]]:
    """Keys written twice in one dictionary, such as a copied 'BC_2'. Python keeps the last in silence."""
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        tree = ast.parse(read_source(path), path)
    repeated = []
    for node in ast.walk(tree):
        seen = set()
        for key in node.keys if isinstance(node, ast.Dict) else ():
            if isinstance(key, ast.Constant) and isinstance(key.value, str):
                if key.value in seen:
                    repeated.append({"key": key.value, "line": key.lineno})
                seen.add(key.value)
    return repeated
