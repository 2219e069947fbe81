"""Flow, density and speed of a trajectory file, measured and simulated alike, by PedPy."""

from pathlib import Path
from typing import Any, NamedTuple

import pedpy
import shapely

# Speed is taken over this long before and after each frame.
SPEED_WINDOW_S = 0.3


class Figures(NamedTuple):
    flow: float
    density: float
    speed: float


def analyse(file: Path, line: Any, area: Any) -> Figures:
    """The figures while the middle three fifths of the people cross the line."""
    tracks = pedpy.load_trajectory(trajectory_file=file)
    _, crossings = pedpy.compute_n_t(traj_data=tracks, measurement_line=pedpy.MeasurementLine(line))
    frames = sorted(crossings.frame)
    steady = frames[len(frames) // 5 : 4 * len(frames) // 5]
    if len(set(steady)) < 2:
        raise ValueError(f"too few people in {file.name} cross the line of measure.wkt")
    speeds = pedpy.compute_individual_speed(
        traj_data=tracks,
        frame_step=max(1, round(SPEED_WINDOW_S * tracks.frame_rate)),
        speed_calculation=pedpy.SpeedCalculation.BORDER_SINGLE_SIDED,
    )
    seen = tracks.data[tracks.data.frame.between(steady[0], steady[-1])]
    seen = seen[shapely.contains_xy(area, seen.x, seen.y)].merge(speeds, on=["id", "frame"])
    span = steady[-1] - steady[0]
    return Figures(
        flow=(len(steady) - 1) / span * tracks.frame_rate,
        density=len(seen) / (span + 1) / area.area,
        speed=float(seen.speed.mean()),
    )
