"""Measures the speed and memory of whole runs. Run it on a machine that does nothing else."""

import argparse
import subprocess
import tempfile
import time
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from statistics import median

import jupedsim
import report
import scenes
import shapely
import throng

STEP_S = 0.1
# Nobody reaches the far end of the hall in this time, so the crowd keeps its size.
HALL_S = 20
JUPEDSIM_S = 2
COMPARED = (1_000, 10_000)


@dataclass
class Cost:
    """Of one simulated second."""

    seconds: float
    cpu_seconds: float


@dataclass
class Hall:
    people: int
    one_thread: Cost
    two_threads: Cost
    start_seconds: float
    peak_bytes: int


def measure_hall(people: int, work: Path, rounds: int) -> Hall:
    """A run's cost is what it takes beyond one that stops after its first step."""
    project, (size, trips) = work / f"hall of {people}", scenes.hall(people)
    throng.make(project, [scenes.rectangle((0, 0), size)], trips)
    cases = [(threads, seconds) for threads in (1, 2) for seconds in (STEP_S, STEP_S + HALL_S)]
    runs: list[list[throng.Ran]] = [[] for _ in cases]
    for _ in range(rounds):
        for (threads, seconds), ran in zip(cases, runs):
            ran.append(throng.run("run", project, "--threads", threads, "--duration", seconds))
            if ran[-1].answer["active"] != people:
                raise SystemExit(f"the hall does not hold {people} people: {ran[-1].answer}")
    wall = [median(it.seconds for it in ran) for ran in runs]
    cpu = [median(it.cpu_seconds for it in ran) for ran in runs]
    one, two = (
        Cost((wall[n + 1] - wall[n]) / HALL_S, (cpu[n + 1] - cpu[n]) / HALL_S) for n in (0, 2)
    )
    return Hall(people, one, two, wall[2], max(it.peak_bytes for it in runs[3]))


def measure_jupedsim(people: int) -> tuple[float, float]:
    """The CPU of a simulated second with its default model, and its time step."""
    (length, width), trips = scenes.hall(people)
    simulation = jupedsim.Simulation(
        model=jupedsim.CollisionFreeSpeedModel(), geometry=shapely.box(0, 0, length, width)
    )
    end = simulation.add_exit_stage(shapely.box(length - 1, 0, length, width))
    way = {
        "stage_id": end,
        "journey_id": simulation.add_journey(jupedsim.JourneyDescription([end])),
    }
    for _, place, _ in trips:
        simulation.add_agent(jupedsim.CollisionFreeSpeedModelAgentParameters(position=place, **way))
    start = time.process_time()
    simulation.iterate(round(JUPEDSIM_S / simulation.delta_time()))
    return (time.process_time() - start) / JUPEDSIM_S, simulation.delta_time()


def against_jupedsim(hall: Hall, cpu: float, step: float) -> Iterator[list[str]]:
    for name, (its_cpu, its_step) in {
        f"JuPedSim {jupedsim.__version__}": (cpu, step),
        "Throng, one thread": (hall.one_thread.cpu_seconds, STEP_S),
        "Throng, two threads": (hall.two_threads.cpu_seconds, STEP_S),
    }.items():
        agent_step = f"{its_cpu * its_step / hall.people * 1e9:,.0f} ns"
        yield [
            name,
            f"{its_step:g} s",
            agent_step,
            f"{its_cpu * 1e3:,.1f} ms",
            f"{cpu / its_cpu:.0f}",
        ]


def growth(hall: Hall) -> list[str]:
    one, two = hall.one_thread, hall.two_threads
    return [
        f"{hall.people:,}",
        f"{one.cpu_seconds * STEP_S / hall.people * 1e9:.0f} ns",
        f"{1 / two.seconds:,.1f}",
        f"{one.seconds / two.seconds:.2f}",
        f"{hall.peak_bytes / hall.people:,.0f}",
        f"{hall.start_seconds:.2f} s",
    ]


def whole_runs(work: Path, rounds: int) -> Iterator[list[str]]:
    def row(name: str, runs: list[throng.Ran]) -> list[str]:
        seconds, peak = median(it.seconds for it in runs), max(it.peak_bytes for it in runs)
        return [name, f"{seconds:.2f} s", f"{peak / 1e6:.0f} MB"]

    station = ("run", throng.ROOT / "examples/norreport")
    yield row("Nørreport's 20 minutes", [throng.run(*station) for _ in range(rounds)])
    with_files = (*station, "--out", work / "results")
    yield row("The same, writing its files", [throng.run(*with_files) for _ in range(rounds)])
    yield row("Importing the town", [throng.make(work / "town", *scenes.town(1000))])
    for name, seconds in (("Opening the town", STEP_S), ("Its first minute", 60)):
        yield row(name, [throng.run("run", work / "town", "--duration", seconds)])


def draw(halls: list[Hall], baseline: dict[int, float], path: Path) -> None:
    figure, (cost, gain) = report.chart(2)
    sizes = [hall.people for hall in halls]
    cost.loglog(
        list(baseline), list(baseline.values()), "o-", color=report.THEIRS, label="JuPedSim"
    )
    ours = [hall.one_thread.cpu_seconds for hall in halls]
    cost.loglog(sizes, ours, "o-", color=report.OURS, label="Throng")
    cost.set(xlabel="People", ylabel="CPU seconds for a simulated second")
    cost.legend(frameon=False)
    gains = [hall.one_thread.seconds / hall.two_threads.seconds for hall in halls]
    gain.semilogx(sizes, gains, "o-", color=report.OURS)
    gain.set(xlabel="People", ylabel="Speed of two threads against one", ylim=(0, 2.1))
    report.save(figure, path)


def main() -> None:
    parser = argparse.ArgumentParser(prog="scripts/benchmark", description=__doc__)
    parser.add_argument("--most", type=int, default=1_000_000, help="the largest crowd (1000000)")
    parser.add_argument("--charts", type=Path, metavar="FOLDER", help="draw the chart there")
    parser.add_argument("--all", action="store_true", help="then run every `cargo bench` too")
    arguments = parser.parse_args()
    sizes = [*COMPARED, *(size for size in (100_000, 250_000, 1_000_000) if size <= arguments.most)]

    with tempfile.TemporaryDirectory() as folder:
        work = Path(folder)
        report.table("Whole runs", ["", "Time", "Memory"], whole_runs(work, 5))
        halls = [measure_hall(size, work, 9 if size <= 10_000 else 3) for size in sizes]
    baseline = {size: measure_jupedsim(size) for size in COMPARED}
    header = ["", "Step", "CPU an agent-step", "CPU a simulated second", "Times less"]
    rows = against_jupedsim(halls[1], *baseline[halls[1].people])
    report.table(f"The hall with {halls[1].people:,}", header, rows)
    header = ["People", "CPU an agent-step", "Times real time", "Two threads against one"]
    report.table("Growth", [*header, "Bytes a person", "Start"], map(growth, halls[1:]))
    if arguments.charts:
        draw(
            halls,
            {size: cpu for size, (cpu, _) in baseline.items()},
            arguments.charts / "growth.png",
        )
    print(flush=True)
    which = (
        ["--workspace", "--bench", "*"] if arguments.all else ["--workspace", "--bench", "moving"]
    )
    raise SystemExit(subprocess.call(["cargo", "bench", "--quiet", *which], cwd=throng.ROOT))


if __name__ == "__main__":
    main()
