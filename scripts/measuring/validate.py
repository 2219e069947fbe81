"""Replays measured experiments, and sends crowds through doorways.

Ends with status 1 if somebody does not arrive or a mean error is over its limit.
"""

import argparse
import math
import random
import sys
import tempfile
from dataclasses import dataclass
from pathlib import Path
from statistics import fmean
from typing import Any

import pedpy
import report
import shapely
import throng
from analysis import Figures, analyse

LIMITS = Figures(flow=0.05, density=0.12, speed=0.10)
UNITS = ("Flow, 1/s", "Density, 1/m²", "Speed, m/s")
FILES = ("geometry.wkt", "people.csv", "measure.wkt", "trajectory.txt")
DOORS = (0.5, 0.8, 1.0, 1.2, 1.6, 2.0, 2.5, 3.0, 4.0, 5.0)
DOOR_FLOW = 2.0
# Whoever is still there after an hour does not arrive.
LONGEST_S = 3600


@dataclass
class Replay:
    seeds: list[Figures]
    left_behind: int

    def mean(self) -> Figures:
        return Figures(*map(fmean, zip(*self.seeds)))


@dataclass
class Experiment:
    name: str
    measured: Figures
    replay: Replay

    def error(self, figure: int) -> float:
        """Without sign, so that one seed's error cannot cancel another's."""
        return fmean(abs(seed[figure] / self.measured[figure] - 1) for seed in self.replay.seeds)


def replay(project: Path, seeds: int, line: Any, area: Any) -> Replay:
    result, out = Replay([], 0), Path(f"{project} out")
    for seed in range(1, seeds + 1):
        options = ("--seed", seed, "--duration", LONGEST_S, "--trajectory", 10, "--out", out)
        summary = throng.run("run", project, *options).answer
        result.left_behind += summary["active"] + summary["waiting_to_enter"]
        result.seeds.append(analyse(out / "trajectory.txt", line, area))
    return result


def experiment(folder: Path, work: Path, seeds: int) -> Experiment:
    for name in FILES:
        if not (folder / name).is_file():
            sys.exit(f"{folder} has no {name}. An experiment has {', '.join(FILES)}.")
    try:
        texts = (folder / "measure.wkt").read_text(encoding="utf-8-sig").splitlines()
        shapes = [shapely.from_wkt(text) for text in texts if text.strip()]
        if [shape.geom_type for shape in shapes] != ["LineString", "Polygon"]:
            raise ValueError("measure.wkt needs a LINESTRING on one line and a POLYGON on the next")
        line, area = shapes
        measured = analyse(folder / "trajectory.txt", line, area)
        if not all(figure > 0 for figure in measured):
            raise ValueError("nobody in trajectory.txt walks in the polygon of measure.wkt")
        throng.import_plan(folder / "geometry.wkt", folder / "people.csv", work / folder.name)
        return Experiment(folder.name, measured, replay(work / folder.name, seeds, line, area))
    except (ValueError, OSError, shapely.errors.ShapelyError, pedpy.errors.PedPyError) as error:
        sys.exit(f"{folder}: {error}")


def doorway(width: float, work: Path, seeds: int, weaves: bool = False) -> Replay:
    """A crowd that stands in a half circle, three to the square metre, before a wall 0.3 m thick."""
    draw, half = random.Random(1), width / 2
    east = [(9.0, -4.3), (9.0, -0.3), (half, -0.3), (half, 0.0), (9.0, 0.0), (9.0, 12.0)]
    places = [
        (
            0.58 * (column + row % 2 / 2) + draw.uniform(-0.1, 0.1),
            1 + 0.55 * row + draw.uniform(-0.1, 0.1),
        )
        for column in range(-14, 15)
        for row in range(18)
    ]
    crowd = sorted(places, key=lambda place: math.hypot(*place))[: round(50 + 45 * width)]
    trips = [
        (0.0, (x, y), (draw.uniform(-half, half) if weaves else x / 2, -3.3)) for x, y in crowd
    ]
    project = work / f"doorway of {width} m{', weaving' if weaves else ''}"
    throng.make(project, [east + [(-x, y) for x, y in reversed(east)]], trips)
    line = shapely.LineString([(-half, -0.15), (half, -0.15)])
    return replay(project, seeds, line, shapely.box(-half, 0.5, half, 1.5))


def draw_experiments(experiments: list[Experiment], path: Path) -> None:
    figure, panels = report.chart(3)
    for index, (panel, unit) in enumerate(zip(panels, UNITS)):
        pairs = [
            (it.measured[index], seed[index]) for it in experiments for seed in it.replay.seeds
        ]
        most, limit = 1.08 * max(map(max, pairs)), LIMITS[index]
        band = ([0, most], [0, most * (1 - limit)], [0, most * (1 + limit)])
        panel.fill_between(*band, color="#dddddd", label=f"Within {limit:.0%}")
        panel.scatter(*zip(*pairs), s=16, color=report.OURS, alpha=0.7, label="One seed")
        panel.set(title=unit, xlabel="Measured", ylabel="Throng", xlim=(0, most), ylim=(0, most))
        panel.legend(frameon=False, loc="upper left")
    report.save(figure, path)


def draw_doorways(doorways: dict[float, Replay], path: Path) -> None:
    figure, [panel] = report.chart(1)
    widest = max(doorways)
    label = f"{DOOR_FLOW:g} a metre and second"
    panel.plot([0, widest], [0, DOOR_FLOW * widest], color=report.GUIDE, label=label)
    flows = [(width, seed.flow) for width, it in doorways.items() for seed in it.seeds]
    panel.scatter(*zip(*flows), s=16, color=report.OURS, alpha=0.7, label="Throng, one seed")
    panel.set(xlabel="Width of the doorway, m", ylabel=UNITS[0])
    panel.legend(frameon=False)
    report.save(figure, path)


def main() -> None:
    parser = argparse.ArgumentParser(prog="scripts/validate", description=__doc__)
    parser.add_argument("folder", type=Path, help="holds a folder for each experiment")
    parser.add_argument("--seeds", type=int, default=10, help="how many to run (10)")
    parser.add_argument("--charts", type=Path, metavar="FOLDER", help="draw the charts there")
    arguments = parser.parse_args()
    folders = sorted(path for path in arguments.folder.glob("[!.]*") if path.is_dir())
    if (arguments.folder / FILES[0]).is_file():
        folders = [arguments.folder.resolve()]
    if not folders:
        parser.error(f"{arguments.folder} holds no experiment: a folder with {', '.join(FILES)}")
    if arguments.seeds < 1:
        parser.error("--seeds must be at least 1")

    with tempfile.TemporaryDirectory() as work:
        experiments = [experiment(folder, Path(work), arguments.seeds) for folder in folders]
        rows = [
            [f"`{it.name}`"]
            + [
                f"{real:.2f} → {ours:.2f} ({ours / real - 1:+.0%})"
                for real, ours in zip(it.measured, it.replay.mean())
            ]
            for it in experiments
        ]
        errors = [fmean(it.error(figure) for it in experiments) for figure in range(3)]
        rows.append(["Mean error, without signs", *(f"{error:.1%}" for error in errors)])
        report.table("Measured → Throng", ["Experiment", *UNITS], rows)
        doorways = {width: doorway(width, Path(work), arguments.seeds) for width in DOORS}
        weaving = {width: doorway(width, Path(work), arguments.seeds, True) for width in DOORS}
    rows = [
        [name, *(f"{it.mean().flow / width:.2f}" for width, it in ways.items())]
        for name, ways in (("Keeping their side", doorways), ("Crossing over", weaving))
    ]
    header = ["Width, m", *(f"{width:g}" for width in DOORS)]
    report.table("Doorways, in people a metre and second", header, rows)
    if arguments.charts:
        draw_experiments(experiments, arguments.charts / "experiments.png")
        draw_doorways(doorways, arguments.charts / "doorways.png")

    replays = [it.replay for it in experiments] + [*doorways.values(), *weaving.values()]
    left_behind = sum(it.left_behind for it in replays)
    misses = [f"{left_behind} people did not arrive."] if left_behind else []
    for name, error, limit in zip(Figures._fields, errors, LIMITS):
        if not error <= limit:
            misses.append(f"The error in {name} is over its limit of {limit:.0%}.")
    if misses:
        sys.exit("\n".join(misses))
    print("\nEverybody arrived, and the errors are within their limits.")


if __name__ == "__main__":
    main()
