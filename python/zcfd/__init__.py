"""The solver's side of Python control files and hooks."""
from zcfd.lazy import submodule_getter

__getattr__ = submodule_getter(__name__)
__all__ = ["MPI", "solvers", "utils"]
