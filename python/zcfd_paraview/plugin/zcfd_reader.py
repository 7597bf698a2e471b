"""ParaView's reader of zCFD files. It is alone in its folder, since ParaView takes every file there for a plugin."""
import os
import sys
from typing import Any, Callable, List, Tuple

from paraview import print_error
from paraview.util.vtkAlgorithm import VTKPythonAlgorithmBase, smdomain, smhint, smproperty, smproxy
from vtkmodules.vtkCommonDataModel import vtkMultiBlockDataSet

sys.path.append(os.path.dirname(os.path.dirname(os.path.dirname(os.path.realpath(__file__)))))

from zcfd_paraview.grids import fill  # noqa: E402
from zcfd_paraview.scenes import Scenes, read_steps  # noqa: E402

KIND = {"extensions": "h5 h5.series", "file_description": "zCFD mesh or results"}


@smproxy.reader(name="zCFDReader", label="zCFD Reader", support_reload=False, **KIND)
class zCFDReader(VTKPythonAlgorithmBase):
    def __init__(self) -> None:
        VTKPythonAlgorithmBase.__init__(self, nInputPorts=0, nOutputPorts=1, outputType="vtkMultiBlockDataSet")
        self._path = self._results = ""
        self._steps: List[Tuple[float, str]] = []
        self._scenes = Scenes()

    @smproperty.stringvector(name="FileName", panel_visibility="never")
    @smdomain.filelist()
    @smhint.filechooser(**KIND)
    def SetFileName(self, path: str) -> None:
        self._path = path
        self.Modified()

    @smproperty.stringvector(name="ResultsFile", label="Results File", default_values="")
    @smdomain.filelist()
    @smhint.filechooser(extensions="h5", file_description="zCFD checkpoint")
    def SetResultsFile(self, path: str) -> None:
        self._results = path
        self.Modified()

    @smproperty.doublevector(name="TimestepValues", information_only="1", si_class="vtkSITimeStepsProperty")
    def GetTimestepValues(self) -> List[float]:
        return [time for time, _ in self._steps]

    def RequestInformation(self, request: Any, inputs: Any, outputs: Any) -> int:
        return self._attempt(self._list_steps, outputs.GetInformationObject(0))

    def RequestData(self, request: Any, inputs: Any, outputs: Any) -> int:
        return self._attempt(self._read, outputs.GetInformationObject(0))

    def _list_steps(self, port: Any) -> None:
        keys = self.GetExecutive()
        port.Set(self.CAN_HANDLE_PIECE_REQUEST(), 1)
        port.Remove(keys.TIME_STEPS())
        port.Remove(keys.TIME_RANGE())
        self._steps = read_steps(self._path) if self._path.endswith(".series") else []
        if times := self.GetTimestepValues():
            port.Set(keys.TIME_STEPS(), times, len(times))
            port.Set(keys.TIME_RANGE(), [times[0], times[-1]], 2)

    def _read(self, port: Any) -> None:
        keys, output, path = self.GetExecutive(), vtkMultiBlockDataSet.GetData(port), self._path
        if self._steps:
            key = keys.UPDATE_TIME_STEP()
            wanted: float = port.Get(key) if port.Has(key) else self._steps[0][0]
            time, path = min(self._steps, key=lambda step: abs(step[0] - wanted))
            output.GetInformation().Set(output.DATA_TIME_STEP(), time)
        # On a parallel server each process would otherwise hold a copy, and sums would count them all.
        if port.Get(keys.UPDATE_PIECE_NUMBER()) == 0:
            fill(output, self._scenes.read(path, self._results))

    def _attempt(self, work: Callable[[Any], None], port: Any) -> int:
        try:
            work(port)
        except (ImportError, KeyError, OSError, ValueError) as error:
            print_error("%s: %s", self._path, error)
            return 0
        return 1
