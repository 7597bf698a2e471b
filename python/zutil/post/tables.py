"""Reports and other tables of text."""
from typing import Any, List, Tuple

from ..optional import require
from ..plot.panels import draw, literal
from ..reports import COUNTERS, column, read_history, read_table, residual_names


def get_csv_data(filename: str, header: bool = False, remote: bool = False, delim: str = " ") -> Any:
    """One file as a pandas frame. With `header`, its first line names the columns."""
    if remote:
        raise ValueError(f"remote=True is not supported. Copy {filename} here, or run this where it lies.")
    return read_table(filename, header, delim)


def get_monitor_data(file: str, monitor_name: str, var_name: str) -> Tuple[List[float], List[float]]:
    """A report's first column, the real time step, and its column `<monitor_name>_<var_name>`."""
    table = read_history(file)
    name = "_".join([*monitor_name.split(), var_name])
    return table.iloc[:, 0].tolist(), column(table, name, file).tolist()


def residual_plot(file: str, pl: Any = None, ncol: int = 3) -> None:
    """Draws every column of a report against the cycle. `pl` is pyplot or pylab."""
    table = read_history(file)
    names = [name for name in table.columns if name not in COUNTERS]
    rows = -(-len(names) // ncol)
    figure = (pl or require("matplotlib.pyplot")).figure(figsize=(4 * ncol, 2.8 * rows))
    figure.subplots_adjust(hspace=0.45, wspace=0.35, top=1 - 0.15 / rows, bottom=0.2 / rows)
    for place, name in enumerate(names):
        chart = figure.add_subplot(rows, ncol, place + 1, title=literal(name), xlabel="Cycle")
        draw(chart, table["Cycle"], table[name])
        if residual_names([name]) and (table[name] > 0).any():
            chart.set_yscale("log")
