"""Feeds one Catalyst script the steps of a run, in ParaView's Python.

Each line of standard input is a step, as JSON. A marked line answers the start, and each step.
"""
import json
import os
import sys
import traceback
from typing import Any, Dict, List

DONE = b"\n@zcfd-done\n"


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


def process(processor: Any, channels: Dict[str, str], step: Dict[str, Any]) -> None:
    from paraview.modules.vtkPVCatalyst import vtkCPDataDescription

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
    sys.path.append(os.path.dirname(os.path.dirname(os.path.abspath(__file__))))
    from paraview.catalyst import bridge

    from zcfd_paraview.channels import connect

    sys.path.insert(0, os.path.dirname(script))
    bridge.initialize()
    answer()
    channels = None
    # ParaView replaces sys.stdin.
    for line in os.fdopen(0, encoding="utf-8"):
        try:
            step = json.loads(line)
            if channels is None:
                matched = connect(script, step["channels"])
                bridge.add_pipeline(script)
                channels = matched
            process(bridge.coprocessor, channels, step)
        except Exception:
            traceback.print_exc()
        answer()
    bridge.finalize()


if __name__ == "__main__":
    main(sys.argv[1])
