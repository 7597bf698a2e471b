"""What control files and hooks import under zCFD's names."""
from zcfd.lazy import submodule_getter

__getattr__ = submodule_getter(__name__)
__all__ = ["utils"]
