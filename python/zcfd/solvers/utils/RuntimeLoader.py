"""Gives hooks the coupled surface."""
from typing import Any

from zcfd import coupling


def create_generic_fsi(*unread: Any, **also_unread: Any) -> coupling.GenericFsi:
    """zCFD takes (solverlib, case name, mesh name, parameters). A case has one surface, so none is needed here."""
    if coupling.current is None:
        raise RuntimeError("create_generic_fsi serves only the hooks of a case with an 'fsi' block")
    return coupling.current
