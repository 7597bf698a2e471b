"""Wind farms: turbine zones, a wind profile and WindFarmer's file. The work is done by ts/farm, under Node."""
import json
import os
import subprocess
import sys
from pathlib import Path
from typing import Any, Dict, List, Mapping, Optional, Sequence, Tuple, Union

from .control_files import written_modules

FileName = Union[str, "os.PathLike[str]"]

_SCRIPT = Path(__file__).resolve().parents[2] / "dist" / "bundles" / "farmCall.js"
_BAD_INPUT = 2


def create_trbx_zcfd_input(
    case_name: FileName = "windfarm",
    wind_direction: float = 0.0,
    reference_wind_speed: float = 10.0,
    terrain_file: Optional[FileName] = None,
    report_frequency: int = 100,
    update_frequency: int = 50,
    reference_point_offset: float = 1.0,
    turbine_zone_length_factor: float = 1.0,
    model: str = "induction",
    turbine_files: Sequence[Union[Sequence[Any], Tuple[FileName, Union[FileName, Mapping[str, Any]]]]] = (),
    calibration_offset: float = 0.0,
    reference_plane: bool = True,
    number_of_segments: int = 12,
    first_zone: int = 1,
) -> None:
    """Writes `<case_name>_zones.py`, `<case_name>_probes.py` and `turbine_vtp/`. See docs/wind-farms.md."""
    files = _call("input", locals())
    for ending, path in zip(("_zones", "_probes"), files):
        written_modules[os.fspath(case_name) + ending] = path


# The guide's text calls it by this name.
create_trbx_zcfd_data = create_trbx_zcfd_input


def create_profile(
    name: FileName,
    hub_height: float,
    hub_speed: float,
    direction: float,
    z0: float,
    min_ti: float = 0.0,
    min_mut: float = 0.0,
    *,
    kappa: float = 0.41,
    rho: float = 1.225,
    cmu: float = 0.03,
    mu: float = 1.789e-5,
) -> None:
    """Writes `<name>.vtp`, a logarithmic wind over the roughness length `z0`, for a condition's `profile`."""
    _call("profile", locals())


def write_windfarmer_data(
    case_name: FileName, num_processes: Optional[int] = None, up: Sequence[float] = (0, 0, 1)
) -> None:
    """Writes `<case_name>_<direction>.out` from a run's monitors. The number of processes is not needed."""
    _call("windfarmer", {"case_name": case_name, "up": up})


def _call(action: str, arguments: Dict[str, Any]) -> List[str]:
    """Prints the notes, and gives the paths of the files. Inputs may lie beside the calling script too."""
    request = {"action": action, "arguments": arguments, "folder": os.path.abspath(sys.path[0])}
    text = json.dumps(request, default=_plain, allow_nan=False)
    node = os.environ.get("ZCFD_NODE") or "node"
    try:
        done = subprocess.run([node, str(_SCRIPT)], input=text, capture_output=True, encoding="utf-8")
    except OSError as error:
        raise RuntimeError(f"zutil.farm needs Node.js: put 'node' on PATH, or set ZCFD_NODE to it ({error})") from None
    if done.returncode != 0:
        fault = ValueError if done.returncode == _BAD_INPUT else RuntimeError
        raise fault(done.stderr.strip().replace("Error: ", "", 1))
    answer = json.loads(done.stdout)
    for line in answer["lines"]:
        print(line)
    return list(answer["files"])


def _plain(value: Any) -> Any:
    if isinstance(value, os.PathLike):
        return os.fspath(value)
    if hasattr(value, "tolist"):
        return value.tolist()
    if callable(value):
        raise ValueError(
            "a generated file cannot hold a function. Set it in the control file once the zones are merged, "
            "as in parameters['FZ_1']['controller'] = controller"
        )
    raise ValueError(f"{value!r} is not a number, a name, a list or a dictionary")
