"""Figures that are grids of small charts."""
from typing import Any, List, Sequence

from ..optional import require

_MOST_COLUMNS = 3


def literal(name: str) -> str:
    """Keeps matplotlib from setting a name as mathematics."""
    return name.replace("$", r"\$")


def panels(title: str, names: Sequence[str], across: str = "Cycle") -> List[Any]:
    """A new figure, with a chart for each name."""
    columns = min(len(names), _MOST_COLUMNS)
    rows = -(-len(names) // columns)
    size = (8, 4.5) if len(names) == 1 else (4 * columns, 0.4 + 2.8 * rows)
    figure = require("matplotlib.pyplot").figure(figsize=size, constrained_layout=True)
    figure.suptitle(literal(title))
    charts = [figure.add_subplot(rows, columns, place + 1) for place in range(len(names))]
    for chart, name in zip(charts, names):
        chart.set_title(literal(name), fontsize="medium")
        chart.set_xlabel(across)
        chart.grid(alpha=0.3)
    return charts


def legend(chart: Any, names: Sequence[str]) -> None:
    """Labels the chart's lines. A name that begins with an underscore would otherwise be left out."""
    box = chart.legend(chart.get_lines(), ["name"] * len(names), fontsize="small")
    for text, name in zip(box.get_texts(), names):
        text.set_text(literal(name))


def draw(chart: Any, x: Any, y: Any, style: str = "-") -> None:
    """A line through one point would be invisible."""
    chart.plot(x, y, style, marker="o" if len(x) == 1 else "", linewidth=1.2)
