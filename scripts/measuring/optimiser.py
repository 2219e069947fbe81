"""Runs the optimiser on the examples, and holds its winners against simpler ways."""

import argparse
import random
import re
import shutil
import tempfile
from collections.abc import Callable, Iterator
from pathlib import Path
from statistics import median
from typing import Any

import report
import throng

Rows = Iterator[list[str]]
GOALS = {"Museum": (50, 101), "Market": (126, 55), "Harbour": (240, 0)}
ENTRANCES = [(0, 0), (240, 160)]
PLACEMENTS = 15


def cells(study: dict[str, Any], figure: str) -> list[dict[str, Any]]:
    return list(next(row["cases"] for row in study["figures"] if row["name"] == figure))


def shown(estimate: dict[str, Any]) -> str:
    return f"{estimate['mean']:.5g} ± {estimate['interval'][1] - estimate['mean']:.2g}"


def before_and_after(ran: throng.Ran, figures: list[str]) -> Rows:
    for figure in figures:
        start, winner = cells(ran.answer, figure)
        yield [figure, shown(start["value"]), shown(winner["value"]), shown(winner["difference"])]
    yield ["Seconds for the search", "", f"{ran.seconds:.0f}", ""]


def validators(project: Path, seed: int) -> Rows:
    moves = ["--move", "check-in", "--move", "check-out", "--seed", seed]
    ran = throng.run("optimize", project, "--variant", "Validators out of the way", *moves)
    return before_and_after(ran, ["mean_journey_s", "mean_queue_s", "served"])


def signs(project: Path, seed: int) -> Rows:
    moves = ["--signs", 4, "--coarse", "visitors=50", "--seed", seed]
    ran = throng.run("optimize", project, "--variant", "No signs", *moves)
    yield from before_and_after(ran, ["time_to_97_s"])

    # The town's own four signs, put at corners at random and pointing to the goals in turn.
    file, chance = project / "project.ron", random.Random(seed)
    text = file.read_text()
    lines = re.findall(r"Line\(\[(.*?)\]", text)
    points = {(int(x), int(y)) for x, y in re.findall(r"\((\d+), (\d+)\)", " ".join(lines))}
    corners = sorted(points - {*GOALS.values(), *ENTRANCES})
    own = re.findall(r'Remove\(("To the .*?")\)', text)[:4]
    names = [f"Random {number}" for number in range(PLACEMENTS)]
    for number, name in enumerate(names):
        edits = (
            f'Edit({sign}, (at: {at}, points_to: "{list(GOALS)[(number + index) % 3]}"))'
            for index, (sign, at) in enumerate(zip(own, chance.sample(corners, 4)))
        )
        text = text.replace("variants: {", f'variants: {{"{name}": [{", ".join(edits)}],')
    file.write_text(text)
    study = throng.run("compare", project, *names, "--seeds", 3, "--seed", seed + 1000).answer
    times = [cell["value"]["mean"] for cell in cells(study, "time_to_97_s")]
    spread = f"{median(times):.0f} ({min(times):.0f} to {max(times):.0f})"
    yield [f"The median of {PLACEMENTS} random placements", "", spread, ""]


def widths(project: Path, seed: int) -> Rows:
    """The start is the naive widening of every walkway from 1.5 to 2 m."""
    moves = ["--set", "walkway_width=2", "--widths", "--most-area", 1, "--seed", seed]
    ran = throng.run("optimize", project, "--variant", "Match day", *moves)
    figures = ["mean_journey_s", "time_to_97_s", "intimate_neighbours", "walkway_share"]
    return before_and_after(ran, ["objective", *figures])


TRIALS: dict[str, tuple[str, Callable[[Path, int], Rows]]] = {
    "validators": ("norreport", validators),
    "signs": ("town", signs),
    "widths": ("town", widths),
}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--only", choices=list(TRIALS), help="run one of them")
    parser.add_argument("--seed", type=int, default=1, help="of the search (default: 1)")
    arguments = parser.parse_args()
    for name in [arguments.only] if arguments.only else TRIALS:
        example, trial = TRIALS[name]
        with tempfile.TemporaryDirectory() as work:
            project = shutil.copytree(throng.ROOT / "examples" / example, Path(work) / example)
            header = ["Figure", "Start", "Winner", "Change"]
            report.table(name, header, trial(project, arguments.seed))


if __name__ == "__main__":
    main()
