"""Feeds one Catalyst script the steps of a run, in ParaView's Python.

Each line of standard input is a step, as JSON. A marked line answers the start, and each step.
"""
import ast
import json
import os
import re
import sys
import traceback
from typing import Any, Dict, List

DONE = b"\n@zcfd-done\n"
USUAL_NAMES = ("input", "grid")


def source_names(script: str) -> List[str]:
    """The names of the readers and producers that a saved state begins from."""
    try:
        with open(script, "rb") as file:
            tree = ast.parse(file.read())
    except (OSError, SyntaxError, ValueError):
        return []
    return [
        str(word.value.value)
        for call in ast.walk(tree)
        if isinstance(call, ast.Call) and re.search("(Reader|Producer)$", getattr(call.func, "id", ""))
        for word in call.keywords
        if word.arg == "registrationName" and isinstance(word.value, ast.Constant)
    ]


def match_channels(names: List[str], offered: List[str]) -> Dict[str, str]:
    """What each name stands for. A state that was saved from a run's own files names its sources after them."""
    matched = {name: "volume" for name in USUAL_NAMES}
    names_volume = any(name in USUAL_NAMES for name in names)
    for name in names:
        kind = re.search(r"(?:^|_)([a-z]+)(_[\d*]*)?(\.p?vt[pd]|\.pvd)?\*?$", name)
        if kind and kind.group(1) in offered:
            matched[name] = kind.group(1)
        elif not names_volume and re.search(r"(\.(pvd|p?vtu)\*?|^[^.]*)$", name) and "_interpolate_" not in name:
            matched[name] = "volume"
    return matched


def read(pieces: List[str]) -> Any:
    from vtkmodules import vtkFiltersCore, vtkIOXML

    is_volume = pieces[0].endswith(".vtu")
    join = vtkFiltersCore.vtkAppendDataSets()
    join.MergePointsOn()
    if not is_volume:
        join.SetOutputDataSetType(0)
    for piece in pieces:
        reader = vtkIOXML.vtkXMLUnstructuredGridReader() if is_volume else vtkIOXML.vtkXMLPolyDataReader()
        reader.SetFileName(piece)
        reader.Update()
        if len(pieces) == 1:
            return reader.GetOutput()
        join.AddInputData(reader.GetOutput())
    join.Update()
    return join.GetOutput()


def process(processor: Any, names: List[str], step: Dict[str, Any]) -> None:
    from paraview.modules.vtkPVCatalyst import vtkCPDataDescription

    channels = match_channels(names, list(step["channels"]))
    description = vtkCPDataDescription()
    for name in channels:
        description.AddInput(name)
    description.SetTimeData(step["time"], step["step"])
    if not processor.RequestDataDescription(description):
        return
    grids = {channel: read(step["channels"][channel]) for channel in set(channels.values())}
    for name, channel in channels.items():
        description.GetInputDescriptionByName(name).SetGrid(grids[channel])
    processor.CoProcess(description)


def answer() -> None:
    sys.stdout.flush()
    sys.stderr.flush()
    os.write(1, DONE)


def main(script: str) -> None:
    # One pipe keeps what is printed in order with the answers.
    os.dup2(1, 2)
    sys.dont_write_bytecode = True
    sys.path.insert(0, os.path.dirname(script))
    from paraview.catalyst import bridge

    bridge.initialize()
    answer()
    names, loaded = source_names(script), False
    # ParaView replaces sys.stdin.
    for line in os.fdopen(0, encoding="utf-8"):
        try:
            if not loaded:
                bridge.add_pipeline(script)
                loaded = True
            process(bridge.coprocessor, names, json.loads(line))
        except Exception:
            traceback.print_exc()
        answer()
    bridge.finalize()


if __name__ == "__main__":
    main(sys.argv[1])
