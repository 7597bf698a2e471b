"""Splits a value into its shape and its numbers. The solver joins them again, and does all the checking."""
from __future__ import annotations

import itertools
import os
from array import array
from collections import abc
from typing import Any, Callable, Hashable, List, Tuple

from .calls import takes_keyword

DEEPEST_NESTING = 32
LONGEST_SEQUENCE = 1_000_000
NUMBER = None


class Packer:
    def __init__(self) -> None:
        self.numbers = array("d")
        self.functions: List[Callable[..., Any]] = []

    def pack(self, value: Any, parents: Tuple[int, ...] = ()) -> Hashable:
        """Appends the value's numbers and gives its shape. It runs for every cell, so the usual types come first."""
        kind = type(value)
        if kind is list or kind is tuple or kind is dict:
            if id(value) in parents or len(parents) > DEEPEST_NESTING:
                return ("foreign", "a value nested without end")
            parents += (id(value),)
            shapes: List[Hashable] = []
            for item in value.values() if kind is dict else value:
                if type(item) is float:
                    self.numbers.append(item)
                    shapes.append(NUMBER)
                else:
                    shapes.append(self.pack(item, parents))
            if kind is dict:
                return ("dict", tuple(map(str, value)), tuple(shapes))
            return ("list", tuple(shapes))
        if kind is bool or value is None or isinstance(value, str):
            return ("literal", value)
        if isinstance(value, (int, float)):
            return self._pack_number(value)
        return self._pack_other(value, parents)

    def _pack_number(self, value: Any) -> Hashable:
        try:
            self.numbers.append(float(value))
        except (TypeError, ValueError, OverflowError):
            return _foreign(value)
        return NUMBER

    def _pack_other(self, value: Any, parents: Tuple[int, ...]) -> Hashable:
        if callable(value):
            self.functions.append(value)
            return ("function", len(self.functions) - 1, takes_keyword(value, "time"))
        if isinstance(value, (set, frozenset)):
            return ("foreign", "a set")
        if isinstance(value, (bytes, os.PathLike)):
            return ("literal", os.fsdecode(value))
        if isinstance(value, abc.Mapping):
            return self.pack(dict(value), parents)
        # NumPy's arrays and scalars, without importing NumPy.
        if hasattr(value, "tolist") and type(plain := value.tolist()) is not type(value):
            return self.pack(plain, parents)
        if isinstance(value, abc.Iterable):
            items = list(itertools.islice(value, LONGEST_SEQUENCE + 1))
            if len(items) > LONGEST_SEQUENCE:
                return ("foreign", f"a sequence of more than {LONGEST_SEQUENCE} items")
            return self.pack(items, parents)
        return self._pack_number(value)


def _foreign(value: Any) -> Hashable:
    return ("foreign", f"an object of type {type(value).__name__}")
