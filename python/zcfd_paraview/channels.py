"""Decides which sources of a Catalyst script get the live solution. A saved state names each after its file."""
import ast
import re
from typing import Dict, List, Mapping, Optional, Sequence

_USUAL_NAMES = ("input", "grid")
_BOUNDARY_TYPES = "wall|symmetry|farfield|inflow|outflow|periodic|overset"
# A list of steps, one step or one piece, or a group of them as ParaView names it.
_ENDING = r"(_[\d*]*){0,2}(\.pvd|\.p?vt[up])?\*?"


def connect(script: str, pieces: Mapping[str, Sequence[str]]) -> Dict[str, str]:
    """The channel for each name, which it prints: a source that has none goes on reading its file."""
    case = re.findall(r"([^/]+)_P\d+_OUTPUT/", pieces["volume"][0])[-1]
    names = _source_names(script)
    channels = {name: _channel_of(name, case) for name in (*names, *_USUAL_NAMES)}
    if all(channels[name] != "volume" for name in names):
        channels.update({name: "volume" for name in _foreign_volume([name for name in names if not channels[name]])})
    for name in names:
        channel = channels[name]
        if channel and channel not in pieces:
            raise ValueError(f"the script reads '{name}', but this run has no {channel} boundary")
        print(f"'{name}' is the live {channel}" if channel else f"'{name}' is read from its file, and is not live")
    return {name: channel for name, channel in channels.items() if channel}


def _channel_of(name: str, case: str) -> Optional[str]:
    if name in _USUAL_NAMES or re.fullmatch(re.escape(case) + _ENDING, name):
        return "volume"
    boundary = re.fullmatch(f"(?:.*_)?({_BOUNDARY_TYPES}){_ENDING}", name)
    return boundary[1] if boundary and "_interpolate_" not in name else None


def _foreign_volume(names: List[str]) -> List[str]:
    """The state may have been saved from another case, such as a coarser one."""
    fitting = [name for name in names if re.search(r"\.(pvd|p?vtu)\*?$|^[^.]*$", name) and "_interpolate_" not in name]
    if len(fitting) > 1:
        raise ValueError(f"any of {', '.join(fitting)} might be this run's volume. Rename the right one to 'input'.")
    return fitting


def _source_names(script: str) -> List[str]:
    """ParaView itself reports a script that cannot be read."""
    try:
        with open(script, "rb") as file:
            tree = ast.parse(file.read())
    except (OSError, SyntaxError, ValueError):
        return []
    return [
        str(word.value.value)
        for call in ast.walk(tree)
        if isinstance(call, ast.Call) and re.search("(Reader|Producer)$", _name_of(call.func))
        for word in call.keywords
        if word.arg == "registrationName" and isinstance(word.value, ast.Constant)
    ]


def _name_of(function: ast.expr) -> str:
    return str(getattr(function, "id", None) or getattr(function, "attr", ""))
