"""Evaluates the named expressions of a JSON object among zutil's names, and prints what each gave or raised."""
import json
import sys
import warnings
from types import SimpleNamespace

import zutil


def drawn(plot, *args, **kwargs):
    """The charts that a call draws, by title."""
    from matplotlib import pyplot

    pyplot.close("all")
    plot(*args, **kwargs)
    return {
        chart.get_title(): {
            "scale": chart.get_yscale(),
            "lines": [line.get_xydata().T.tolist() for line in chart.get_lines()],
            "bars": [bar.get_width() for bar in chart.patches],
            "legend": [text.get_text() for text in chart.get_legend().get_texts()] if chart.get_legend() else [],
        }
        for figure in pyplot.get_fignums()
        for chart in pyplot.figure(figure).axes
    }


def heard(profile, *args, **kwargs):
    """What a callback is given."""
    calls = []

    def keep(data, points, **options):
        arrays = {name: data.PointData[name].tolist() for name in data.PointData.keys()}
        calls.append({**arrays, "points": points.tolist(), "options": options})

    profile(*args, func=keep, **kwargs)
    return calls


def source(path, time=None):
    from paraview.simple import PVDReader

    reader = PVDReader(FileName=path)
    reader.UpdatePipeline(time)
    return reader


names = dict(globals(), post=zutil.post, r=zutil.plot.Report(), Filter=SimpleNamespace)
results = {"warnings": {}}
for name, expression in json.loads(sys.argv[1]).items():
    with warnings.catch_warnings(record=True) as caught:
        try:
            results[name] = eval(expression, names)
        except Exception as error:
            results[name] = f"{type(error).__name__}: {error}"
    if said := [str(each.message) for each in caught if each.category is UserWarning]:
        results["warnings"][name] = said[0]
print(json.dumps(json.loads(json.dumps(results), parse_constant=lambda _: None)))
