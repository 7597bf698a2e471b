"""Runs CalculiX on a deck with one more step, and reads what it prints."""
import re
import shutil
import subprocess
from pathlib import Path
from typing import Dict, List

# Three numbers for each node's label.
Vectors = Dict[int, List[float]]


def find_program(name: str) -> str:
    path = shutil.which(name)
    if not path:
        raise RuntimeError(f"CalculiX's program '{name}' was not found. On Debian, install calculix-ccx")
    return path


def read_nodes(deck: str) -> Vectors:
    blocks = re.findall(r"^\*NODE *(?:,.*)?\n([^*]*)", Path(deck).read_text(), re.IGNORECASE | re.MULTILINE)
    return _vectors("".join(blocks).replace(",", " "))


def run_step(program: str, deck: str, job: str, step: List[str]) -> str:
    """Gives the text of <job>.dat, which has the displacements of the set NALL."""
    lines = [f"*INCLUDE, INPUT={deck}", "*STEP", *step, "*NODE PRINT, NSET=NALL", "U", "*END STEP"]
    Path(f"{job}.inp").write_text("\n".join(lines) + "\n")
    results = Path(f"{job}.dat")
    results.write_text("")
    # In a session of its own, it finishes its step when Ctrl-C asks the run to stop.
    done = subprocess.run([find_program(program), "-i", job], capture_output=True, text=True, start_new_session=True)
    said = done.stdout + done.stderr
    if done.returncode != 0 or "*ERROR" in said or "displacements" not in results.read_text():
        print(said)
        raise RuntimeError(f"CalculiX gave no result for {job}.inp, and exited with status {done.returncode}")
    return results.read_text()


def read_displacements(results: str) -> List[Vectors]:
    """One table for a static step, or one for each mode."""
    return [_vectors(table) for table in re.findall(r"displacements \(vx.*\n((?:[-+.\dE ]*\n)*)", results)]


def read_frequencies(results: str) -> List[float]:
    """In Hz. A row of the first table has a mode's number, its eigenvalue, and its frequency in three forms."""
    table = results.split("P A R T I C I P A T I O N")[0]
    return [float(row.split()[3]) for row in re.findall(r"^ +\d+ .*", table, re.MULTILINE)]


def _vectors(table: str) -> Vectors:
    rows = [line.split() for line in table.splitlines()]
    return {int(row[0]): [float(word) for word in row[1:]] for row in rows if row}
