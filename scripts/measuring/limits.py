"""Reads each kind of file at a usual size and at ten times that, and prints time and memory."""

import math
import tempfile
from collections.abc import Callable, Iterator
from pathlib import Path

import report
import throng

PITCH = 4


def grid(count: int) -> tuple[int, list[tuple[int, int]]]:
    """The side of a square, and so many points spread over it."""
    across = math.isqrt(count - 1) + 1
    points = [(PITCH * (1 + n % across), PITCH * (1 + n // across)) for n in range(count)]
    return PITCH * (across + 1), points


def project(folder: Path, obstacles: int, nodes: int, people: int = 0) -> throng.Ran:
    side, points = grid(obstacles)
    blocks = ", ".join(f"Rect(({x}, {y}), ({x + 1}, {y + 1}))" for x, y in points)
    (folder / "trees").mkdir()
    (folder / "project.ron").write_text(
        f"""Project(format: 1,
        levels: [(name: "L", floors: [Rect((0, 0), ({side}, {side}))], obstacles: [{blocks}])],
        zones: [(name: "A", shape: Rect((0, 0), (3, {side}))),
            (name: "B", shape: Rect(({side - 2}, 0), ({side}, {side})))],
        arrivals: [(name: "All", tree: "T", when: Count(people: {people}), from: {{"A": 1}},
            to: {{"B": 1}})])"""
    )
    checks = "".join(f'Check(condition: Expr("time < {n + 99}")),' for n in range(nodes))
    root = f'Sequence(children: [{checks} Subtree(tree: "Walk through")])'
    (folder / "trees/t.ron").write_text(f'Tree(format: 1, name: "T", root: {root})')
    return throng.run("run", folder, "--duration", 1)


def imported(folder: Path, name: str, text: str) -> throng.Ran:
    (folder / name).write_text(text)
    return throng.run("import", folder / name, "--out", folder / "project")


def dxf(folder: Path, count: int) -> throng.Ran:
    side, points = grid(count)
    floor = f"0 LWPOLYLINE 8 Floor 70 1 10 0 20 0 10 {side} 20 0 10 {side} 20 {side} 10 0 20 {side}"
    walls = " ".join(f"0 LINE 8 Wall 10 {x} 20 {y} 11 {x + 2} 21 {y + 1}" for x, y in points)
    words = f"0 SECTION 2 HEADER 9 $INSUNITS 70 6 0 ENDSEC 0 SECTION 2 ENTITIES {floor} {walls}"
    return imported(folder, "a.dxf", f"{words} 0 ENDSEC".replace(" ", "\n"))


def ifc(folder: Path, count: int) -> throng.Ran:
    side, points = grid(count)
    parts = [("SLAB", side / 2, side / 2, side, -0.2), *(("COLUMN", *at, 1, 3) for at in points)]
    lines = []
    for index, (kind, x, y, size, height) in enumerate(parts):
        n = 10 * index
        lines.append(
            f"#{n + 1}=IFCCARTESIANPOINT(({x},{y}));#{n + 2}=IFCAXIS2PLACEMENT2D(#{n + 1},$);"
            f"#{n + 3}=IFCRECTANGLEPROFILEDEF($,$,#{n + 2},{size},{size});"
            f"#{n + 4}=IFCDIRECTION((0,0,{height}));"
            f"#{n + 5}=IFCEXTRUDEDAREASOLID(#{n + 3},$,#{n + 4},{abs(height)});"
            f"#{n + 6}=IFCSHAPEREPRESENTATION($,'Body',$,(#{n + 5}));"
            f"#{n + 7}=IFCPRODUCTDEFINITIONSHAPE($,$,(#{n + 6}));"
            f"#{n + 8}=IFC{kind}($,$,$,$,$,$,#{n + 7},$,$);\n"
        )
    return imported(folder, "a.ifc", f"ISO-10303-21;{''.join(lines)}END-ISO-10303-21;")


def osm(folder: Path, count: int) -> throng.Ran:
    across = math.isqrt(count // 2) + 1
    nodes = (
        f'<node id="{n}" lat="{n // across * 3e-4:.4f}" lon="{n % across * 3e-4:.4f}"/>'
        for n in range(across**2)
    )
    pairs = [(n, n + 1) for n in range(across**2) if (n + 1) % across]
    pairs += [(n, n + across) for n in range(across**2 - across)]
    ways = (
        f'<way id="{n}"><nd ref="{a}"/><nd ref="{b}"/><tag k="highway" v="footway"/></way>'
        for n, (a, b) in enumerate(pairs)
    )
    return imported(folder, "a.osm", f"<osm>{''.join(nodes)}{''.join(ways)}</osm>")


JOBS: list[tuple[str, int, Callable[[Path, int], throng.Ran]]] = [
    ("Starting a tree of so many nodes", 2000, lambda folder, count: project(folder, 9, count)),
    ("Starting a plan of so many obstacles", 1000, lambda folder, count: project(folder, count, 1)),
    ("The same, with 20 routes across it", 1000, lambda folder, it: project(folder, it, 1, 20)),
    ("Importing so many DXF walls", 1000, dxf),
    ("Importing so many IFC columns", 1000, ifc),
    ("Importing so many walkways", 1000, osm),
]


def rows() -> Iterator[list[str]]:
    for name, usual, job in JOBS:
        runs = []
        for count in (usual, 10 * usual):
            with tempfile.TemporaryDirectory() as work:
                runs.append(job(Path(work), count))
        costs = [f"{it.cpu_seconds:.2f} s, {it.peak_bytes / 1e6:.0f} MB" for it in runs]
        yield [name, f"{usual:,}", *costs, f"{runs[1].cpu_seconds / runs[0].cpu_seconds:.0f}"]


if __name__ == "__main__":
    report.table(
        "Growth", ["Job", "So many", "Takes", "Ten times as many", "Times the CPU"], rows()
    )
