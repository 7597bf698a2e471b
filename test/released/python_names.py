"""Prints as JSON the arguments of each of the functions named, or null for one that is gone."""
import functools
import inspect
import json
import sys

import zutil


def arguments(name):
    try:
        function = functools.reduce(getattr, name.split("."), zutil)
    except AttributeError:
        return None
    marks = {inspect.Parameter.VAR_POSITIONAL: "*", inspect.Parameter.VAR_KEYWORD: "**"}
    return [
        marks.get(each.kind) or each.name + ("" if each.default is each.empty else "=")
        for each in inspect.signature(function).parameters.values()
    ]


print(json.dumps({name: arguments(name) for name in sys.argv[1:]}))
