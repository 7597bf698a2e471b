"""The times that a run's log records."""
import re
from typing import Dict, List, NamedTuple

_CYCLE = re.compile(r"Cycle (\d+) \(")
_TIMER = re.compile(r"Timer: Elapsed seconds: (\S+)")
_STAGE = re.compile(r"([\w ]+): (\d+) days (\d+) hrs (\d+) mins (\S+) s \(count")
_ENDING = re.compile(r"Run \w+ at cycle|Error: ")


class Timings(NamedTuple):
    cycles: List[int]
    #: The mean since the report before.
    seconds_per_cycle: List[float]
    #: Summed over a run and its restarts.
    stage_seconds: Dict[str, float]


def read_timings(path: str) -> Timings:
    timings = Timings([], [], {})
    cycle, previous = 0, None
    with open(path, encoding="utf-8", errors="replace") as log:
        for line in log:
            if match := _CYCLE.match(line):
                cycle = int(match[1])
            elif line.endswith("\n") and (match := _TIMER.match(line)):
                seconds = float(match[1])
                # A restart begins the timer again.
                if previous and cycle > previous[0] and seconds >= previous[1]:
                    timings.cycles.append(cycle)
                    timings.seconds_per_cycle.append((seconds - previous[1]) / (cycle - previous[0]))
                previous = cycle, seconds
            elif match := _STAGE.match(line):
                spent = sum(float(part) * unit for part, unit in zip(match.groups()[1:], (86400, 3600, 60, 1)))
                timings.stage_seconds[match[1]] = timings.stage_seconds.get(match[1], 0.0) + spent
            elif _ENDING.match(line):
                previous = None
    return timings
