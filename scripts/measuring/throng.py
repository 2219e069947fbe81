"""Running the release build of Throng."""

import json
import subprocess
import sys
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path
from typing import Any

ROOT = Path(__file__).resolve().parents[2]

Point = tuple[float, float]
Trip = tuple[float, Point, Point]
"""When somebody comes, where, and where they go."""


@dataclass
class Ran:
    answer: dict[str, Any]
    seconds: float
    cpu_seconds: float
    peak_bytes: int


def run(*arguments: object) -> Ran:
    """Runs a command with `--json`, and ends the script with its message if it fails."""
    command = [str(part) for part in (ROOT / "target/release/throng", *arguments, "--json")]
    timed = [sys.executable, "-S", str(Path(__file__).with_name("timed.py"))]
    ran = subprocess.run([*timed, *command], capture_output=True, text=True, check=False)
    if ran.returncode != 0:
        sys.exit(f"{' '.join(command)} failed:\n{ran.stderr}")
    return Ran(**json.loads(ran.stdout))


def import_plan(plan: Path, people: Path, project: Path) -> Ran:
    return run("import", plan, "--people", people, "--out", project)


def make(project: Path, rings: Iterable[list[Point]], trips: Iterable[Trip]) -> Ran:
    """Imports a polygon, whose first ring is its outline, with people in it."""
    plan, people = Path(f"{project}.wkt"), Path(f"{project}.csv")
    texts = (", ".join(f"{x:.3f} {y:.3f}" for x, y in [*ring, ring[0]]) for ring in rings)
    plan.write_text(f"POLYGON (({'), ('.join(texts)}))\n")
    with people.open("w") as file:
        file.write("id,t_s,x,y,end_x,end_y\n")
        for number, (when, (x, y), (end_x, end_y)) in enumerate(trips):
            file.write(f"{number},{when:.2f},{x:.3f},{y:.3f},{end_x:.3f},{end_y:.3f}\n")
    return import_plan(plan, people, project)
