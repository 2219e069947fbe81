"""Runs the examples that follow the papers, and prints each figure's mean and range over seeds."""

import argparse
import os
import tempfile
from collections.abc import Iterable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from statistics import fmean
from typing import Any

import report
import throng

CASES = [f"{mapping} {number}" for mapping in ("Hofstede", "OCEAN") for number in range(1, 9)]
STUDIES: dict[str, tuple[Sequence[str], Sequence[str]]] = {
    "interchange": (
        ["2 signs", "5 signs", "10 signs", "Signs everywhere", "Phones only"],
        ["active_s", "missed", "boarded"],
    ),
    "two-exits": (
        [
            *(f"{who}, distance{more}" for who in ("Real", "VR") for more in ("", " and density")),
            *("Local shortest", "Global shortest", "Quickest"),
        ],
        ["share_by_exit_2", "out_after_s"],
    ),
    "town": (
        ["No signs", "4 signs", "12 signs", "Medium appeal", "Low appeal"],
        ["time_to_97_s", "mean_distance_m", "walkway_share", "intimate_neighbours"],
    ),
    "groups": (CASES, ["speed_m_s", "from_centre_m", "simulated_s", "left_group"]),
    "comfort": (
        ["", "Warmth and crowding", "Crowding only", "Nobody minds"],
        ["share_in_hot_rooms", "changed_clothes", "left_room"],
    ),
}


def figure(summary: dict[str, Any], name: str) -> float | None:
    """One of the summary's own, a measure's mean, or how often an event happened."""
    if name in summary["measures"]:
        return float(summary["measures"][name]["mean"])
    value = summary.get(name, summary["events"].get(name, 0))
    return None if value is None else float(value)


def spread(values: Sequence[float | None]) -> str:
    known = [value for value in values if value is not None]
    if len(known) < len(values):
        return f"not reached on {len(values) - len(known)}"
    shown = [
        f"{it:,.0f}" if it >= 100 else f"{it:.3g}" for it in (fmean(known), min(known), max(known))
    ]
    return "{} ({} to {})".format(*shown)


def runs(example: str, seeds: int, options: Iterable[Sequence[object]]) -> list[dict[str, Any]]:
    """Each of `options` goes with one seed."""

    def run(job: tuple[int, Sequence[object]]) -> dict[str, Any]:
        project = throng.ROOT / "examples" / example
        return throng.run("run", project, "--threads", 1, "--seed", job[0], *job[1]).answer

    with ThreadPoolExecutor(os.cpu_count()) as pool:
        return list(pool.map(run, zip(range(1, seeds + 1), options)))


def rows(example: str, seeds: int) -> Iterator[list[str]]:
    variants, figures = STUDIES[example]
    for variant in variants:
        summaries = runs(example, seeds, [["--variant", variant] if variant else []] * seeds)
        values = ([figure(summary, name) for summary in summaries] for name in figures)
        yield [variant or "Base layout", *map(spread, values)]


def fitted(seeds: int) -> Iterator[list[str]]:
    with tempfile.TemporaryDirectory() as work:
        folders = [f"{work}/{seed}" for seed in range(seeds)]
        runs("two-exits", seeds, (["--trajectory", 5, "--out", folder] for folder in folders))
        files = (f"{folder}/trajectory.txt" for folder in folders)
        fit = throng.run("fit", throng.ROOT / "examples/two-exits", *files, "--within", "Room")
    for model in ("distance", "distance_and_density"):
        yield [model, *(f"{value:.3f}" for value in fit.answer[model].values())]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--only", choices=list(STUDIES), help="run one example")
    parser.add_argument("--seeds", type=int, default=5, help="how many (default: 5)")
    arguments = parser.parse_args()
    for example in [arguments.only] if arguments.only else STUDIES:
        report.table(example, ["Variant", *STUDIES[example][1]], rows(example, arguments.seeds))
        if example == "two-exits":
            header = ["Model", "γ", "α₁", "α₂", "β₁", "β₂", "Misclassified"]
            report.table("Fitted to its base layout", header, fitted(arguments.seeds))


if __name__ == "__main__":
    main()
