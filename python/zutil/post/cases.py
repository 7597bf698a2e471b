"""Finds a run's files from its name, which may begin with a folder. `data_dir` also gives the folder."""
import json
import os
import sys
from typing import Any, Dict, Optional

from ..control_files import get_parameters_from_file


def get_status_dict(case_name: str, data_dir: str = "") -> Dict[str, Any]:
    with open(os.path.join(data_dir, f"{case_name}_status.txt"), encoding="utf-8") as file:
        return dict(json.load(file))


def get_num_procs(case_name: str, data_dir: str = "") -> int:
    """The number of ranks of the latest run."""
    return int(get_status_dict(case_name, data_dir)["num processor"])


def get_case_root(case_name: str, num_procs: Optional[int] = None) -> str:
    """The start of the names of the visualisation files: `<case>_P<n>_OUTPUT/<case>`."""
    ranks = get_num_procs(case_name) if num_procs is None else num_procs
    return os.path.join(f"{case_name}_P{ranks}_OUTPUT", os.path.basename(case_name))


def get_case_report(case: str) -> str:
    return f"{case}_report.csv"


def get_case_parameters(case_name: str, data_dir: str = "") -> Any:
    """The dictionary of `<case>.py`; or the run's own record of it, if there is no such file or it had `--define`."""
    stem = os.path.abspath(os.path.join(data_dir, case_name))
    has_status = os.path.exists(f"{stem}_status.txt")
    if has_status and (get_status_dict(stem).get("recipe", {}).get("define") or not os.path.exists(f"{stem}.py")):
        with open(f"{stem}_parameters.json", encoding="utf-8") as file:
            return json.load(file)
    if not os.path.exists(f"{stem}.py"):
        raise FileNotFoundError(f"there is no {stem}.py, and no run of that name. Give the case's folder as data_dir.")
    # A control file may import what lies beside it.
    sys.path.insert(0, os.path.dirname(stem))
    try:
        return get_parameters_from_file(f"{stem}.py")
    finally:
        sys.path.remove(os.path.dirname(stem))
