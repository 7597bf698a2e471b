"""Answers the solver's requests: one to load a control file or a file of hooks, then any number of calls."""
import os
import signal
from typing import Any, Dict, Hashable, Iterator, List, Optional, Tuple

from .. import definitions
from .calls import CONVENTIONS, Function, call_with_keywords
from .channel import Channel, Message
from .faults import describe_fault
from .hooks import Hooks
from .loading import repeated_keys, run_control_file
from .packing import Packer


def serve() -> None:
    # The solver still needs these functions while it finishes a step after a signal. A handler, unlike SIG_IGN, is not
    # inherited by programs that the control file starts.
    for number in (signal.SIGINT, signal.SIGTERM):
        signal.signal(number, lambda *_: None)
    # One pipe keeps prints and warnings in order.
    os.dup2(1, 2)

    channel = Channel()
    functions: List[Function] = []
    control: Dict[str, Any] = {}
    for header, numbers in channel.requests():
        if "load" in header:
            definitions.given.update(header["define"])
            channel.reply(*_load(header["load"], header["variable"], functions, control))
        elif "hooks" in header:
            hooks = Hooks(header, numbers, control.get("parameters", {}))
            channel.reply(*hooks.load())
        elif "entry" in header:
            channel.reply(*hooks.call(header, numbers))
        elif "names" in header:
            channel.reply(*_collect(call_with_keywords(functions[header["call"]], header["names"], numbers)))
        else:
            channel.reply(*_collect(CONVENTIONS[header["convention"]](functions[header["call"]], numbers)))


def _load(path: str, variable: str, functions: List[Function], names: Dict[str, Any]) -> Message:
    packer = Packer()
    reply: Dict[str, Any] = {}
    try:
        reply["repeatedKeys"] = repeated_keys(path)
        names.update(run_control_file(path))
        if variable in names:
            reply["shape"] = packer.pack(names[variable])
    except BaseException as error:
        reply["fault"] = describe_fault(error)
    reply["definesRead"] = definitions.read
    functions.extend(packer.functions)
    reply["functions"] = [_definition(function) for function in functions]
    return reply, packer.numbers


def _definition(function: Function) -> Optional[Tuple[str, int]]:
    code = getattr(function, "__code__", None)
    return (code.co_filename, code.co_firstlineno) if code else None


def _collect(results: Iterator[Any]) -> Message:
    """Packs each result at once, since a function may hand back the same list every time."""
    packer = Packer()
    numbers = packer.numbers
    shapes: Dict[Hashable, int] = {}
    reply: Dict[str, Any] = {}
    count = 0
    try:
        for result in results:
            slot = len(numbers)
            numbers.append(0.0)
            numbers[slot] = shapes.setdefault(packer.pack(result), len(shapes))
            count += 1
    except BaseException as error:
        reply["fault"] = describe_fault(error)
    reply.update(count=count, shapes=list(shapes))
    return reply, numbers
