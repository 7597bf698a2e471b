"""Splits a value into its shape and its numbers. The solver joins them again, and does all the checking."""
from __future__ import annotations

import itertools
import os
from array import array
from collections import abc
from typing import Any, Callable, Hashable, List, Tuple

from .calls import takes_keyword

# As in ts/config/sources/limits.ts.
DEEPEST_NESTING = 32
MOST_KEYS = 10_000
MOST_VALUES = 2_000_000
MOST_CHARACTERS = 100_000
NUMBER = None


class _TooLarge(Exception):
    pass


class Packer:
    def __init__(self) -> None:
        self.numbers = array("d")
        self.functions: List[Callable[..., Any]] = []
        self._values_left = MOST_VALUES

    def pack(self, value: Any) -> Hashable:
        """Appends the value's numbers and gives its shape."""
        self._values_left = MOST_VALUES
        first = len(self.numbers)
        try:
            return self._pack(value, ())
        except _TooLarge:
            del self.numbers[first:]
            return ("excess", "values")

    def _pack(self, value: Any, parents: Tuple[int, ...]) -> Hashable:
        """It runs for every cell, so the usual types come first."""
        kind = type(value)
        if kind is list or kind is tuple or kind is dict:
            if id(value) in parents:
                return ("excess", "loop")
            if len(parents) >= DEEPEST_NESTING:
                return ("excess", "depth")
            self._values_left -= len(value)
            if self._values_left < 0:
                raise _TooLarge
            if kind is dict:
                if len(value) > MOST_KEYS:
                    return ("excess", "keys")
                keys = tuple(map(str, value))
                if max(map(len, keys), default=0) > MOST_CHARACTERS:
                    return ("excess", "characters")
            parents += (id(value),)
            shapes: List[Hashable] = []
            for item in value.values() if kind is dict else value:
                if type(item) is float:
                    self.numbers.append(item)
                    shapes.append(NUMBER)
                else:
                    shapes.append(self._pack(item, parents))
            if kind is dict:
                return ("dict", keys, tuple(shapes))
            return ("list", tuple(shapes))
        if kind is bool or value is None:
            return ("literal", value)
        if isinstance(value, str):
            return ("literal", value) if len(value) <= MOST_CHARACTERS else ("excess", "characters")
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
            return self._pack(os.fsdecode(value), parents)
        if isinstance(value, abc.Mapping):
            return self._pack(dict(value), parents)
        # NumPy's arrays and scalars, without importing NumPy.
        if isinstance(size := getattr(value, "size", None), int) and size > self._values_left:
            raise _TooLarge
        if hasattr(value, "tolist") and type(plain := value.tolist()) is not type(value):
            return self._pack(plain, parents)
        if isinstance(value, abc.Iterable):
            return self._pack(list(itertools.islice(value, self._values_left + 1)), parents)
        return self._pack_number(value)


def _foreign(value: Any) -> Hashable:
    return ("foreign", f"an object of type {type(value).__name__}")
