"""The plots of a run's notebook."""
import os
from typing import Any, List, Optional, Sequence

from ..optional import require
from ..reports import column, force_blocks, monitor_names, read_history, residual_names
from .panels import draw, legend, panels
from .timings import read_timings


class Report:
    """Draws pyplot figures. A notebook shows them by itself, and a script calls `pyplot.show()`."""

    def __init__(self) -> None:
        self.data: Any = None
        self.header_list: List[str] = []
        self.residual_list: List[str] = []
        self._title = ""

    def read_data(self, report_file: str) -> None:
        """Fills `data`, a pandas frame, with the rows of a run and of those that it continues."""
        self.data = read_history(report_file)
        self.header_list = list(self.data.columns)
        self.residual_list = residual_names(self.header_list)
        self._title = _case_name(report_file)

    def plot(self, report_file: str) -> None:
        """Reads a report, and draws its residuals and then its monitors."""
        self.read_data(report_file)
        cycles = self.data["Cycle"]
        # A logarithmic axis has no place for the zero residual across a 2D case.
        shown = [name for name in self.residual_list if (self.data[name] > 0).any()]
        [chart] = panels(self._title, ["RMS residuals"])
        for name in shown:
            draw(chart, cycles, self.data[name].where(self.data[name] > 0))
        if shown:
            chart.set_yscale("log")
            legend(chart, shown)
        if monitors := monitor_names(self.header_list):
            for chart, name in zip(panels(f"{self._title}: monitors", monitors), monitors):
                draw(chart, cycles, self.data[name])

    def plot_forces(self, mean: int = 20) -> None:
        """Draws each force report's totals, with their running mean over `mean` rows."""
        if self.data is None:
            raise ValueError("no report has been read. Call plot() or read_data() first.")
        if mean < 1:
            raise ValueError(f"mean is a number of rows, at least 1, and not {mean}")
        blocks = force_blocks(self.header_list)
        if not blocks:
            print("The report has no forces. Ask for them in the control file, under 'report': {'forces': ...}.")
        for block, columns in blocks.items():
            totals = (f"{block}_{load}{axis}" for load in ("F", "Ft", "Fif", "M", "Mt", "Mif") for axis in "xyz")
            names = [name for name in totals if name in columns]
            for chart, name in zip(panels(f"{self._title}: forces on {block}", names), names):
                self._draw_with_mean(chart, name, mean)

    def plot_performance(self, log_file: str) -> None:
        """Draws the time of a cycle and, once the run has ended, that of each stage."""
        cycles, seconds, stages = read_timings(log_file)
        if not cycles and not stages:
            print(f"{log_file} has no timings yet.")
            return
        names = ["Time for a cycle (ms)", *(["Time in each stage"] if stages else [])]
        charts = panels(f"{_case_name(log_file)}: performance", names)
        draw(charts[0], cycles, [1000 * each for each in seconds])
        charts[0].set_ylim(bottom=0)
        if stages:
            charts[1].barh(list(stages), list(stages.values()))
            charts[1].set_xlabel("Seconds")

    def plot_multiple(self, files: Sequence[str], variables: Sequence[str], out: Optional[str] = None) -> None:
        """Compares runs, in a chart for each variable. `out` names a picture file to save."""
        if isinstance(files, str) or isinstance(variables, str) or not files or not variables:
            raise ValueError("plot_multiple needs a list of report files and a list of their columns")
        tables = [read_history(file) for file in files]
        labels = [_case_name(file) for file in files]
        if len(set(labels)) < len(labels):
            labels = [os.fspath(file) for file in files]
        for chart, name in zip(panels("Comparison", variables), variables):
            for file, table in zip(files, tables):
                draw(chart, table["Cycle"], column(table, name, file))
            if residual_names([name]) and any((table[name] > 0).any() for table in tables):
                chart.set_yscale("log")
            legend(chart, labels)
        if out:
            require("matplotlib.pyplot").savefig(out)

    def _draw_with_mean(self, chart: Any, name: str, rows: int) -> None:
        draw(chart, self.data["Cycle"], self.data[name])
        if len(self.data) >= rows:
            means = self.data[name].rolling(rows).mean()
            draw(chart, self.data["Cycle"], means, "--")
            legend(chart, [f"last: {self.data[name].iloc[-1]:.6g}", f"mean of {rows}: {means.iloc[-1]:.6g}"])


def _case_name(path: str) -> str:
    stem = os.path.splitext(os.path.basename(path))[0]
    return stem[: -len("_report")] if stem.endswith("_report") else stem
