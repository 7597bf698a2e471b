"""Reads `<case>_report.csv` into pandas frames."""
import csv
import io
import os
import re
from typing import Any, Dict, List, Sequence

from .optional import require

COUNTERS = ("RealTimeStep", "Cycle")

_RESIDUAL = re.compile(r"rho[^_]*|p|turbEqn[^_]*")
_LOAD = re.compile(r"(.+)_[FM](?:t|if)?[pfv]?[xyz]")


def read_table(path: str, header: bool = True, delimiter: str = " ") -> Any:
    """A delimiter of one space stands for any run of them. Quotes are then part of a name, as in a report."""
    pandas = require("pandas")
    with open(path, encoding="utf-8") as file:
        text = file.read()
    # What follows a report's last newline is a row that is still being written.
    if text.startswith(COUNTERS[0]):
        text = text[: text.rfind("\n") + 1]
    layout = {"sep": r"\s+", "quoting": csv.QUOTE_NONE} if delimiter == " " else {"sep": delimiter}
    return pandas.read_csv(io.StringIO(text), header=0 if header else None, na_values=["NAN"], **layout)


def read_history(path: str) -> Any:
    """A report, after the rows that restarts moved to `<case>_report.restart.csv`."""
    latest = read_table(path)
    if "Cycle" not in latest:
        raise ValueError(f"{path} has no column 'Cycle'. Give the <case>_report.csv that a run wrote.")
    earlier_path = os.path.splitext(path)[0] + ".restart.csv"
    if not os.path.exists(earlier_path):
        return latest
    earlier = read_table(earlier_path)
    if latest.empty:
        return earlier
    return require("pandas").concat([earlier[earlier["Cycle"] < latest["Cycle"].min()], latest], ignore_index=True)


def column(table: Any, name: str, path: str) -> Any:
    if name not in table:
        raise ValueError(f"{path} has no column '{name}'. It has: {', '.join(table.columns)}")
    return table[name]


def residual_names(names: Sequence[str]) -> List[str]:
    return [name for name in names if _RESIDUAL.fullmatch(name)]


def force_blocks(names: Sequence[str]) -> Dict[str, List[str]]:
    """The columns of each force report, by its name."""
    blocks: Dict[str, List[str]] = {}
    for name in names:
        match = _LOAD.fullmatch(name)
        if match and all(f"{match[1]}_F{axis}" in names for axis in "xyz"):
            blocks.setdefault(match[1], []).append(name)
    return blocks


def monitor_names(names: Sequence[str]) -> List[str]:
    """Every column that is not a counter, a residual or a force."""
    taken = {*COUNTERS, *residual_names(names)}.union(*force_blocks(names).values())
    return [name for name in names if name not in taken]
