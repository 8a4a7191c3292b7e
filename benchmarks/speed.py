"""Times the whole command, and prints the tables of docs/speed.md.

    python benchmarks/speed.py large FOLDER... [--baseline CHECKOUT]
    python benchmarks/speed.py stages FOLDER...
    python benchmarks/speed.py tower
    python benchmarks/speed.py scaling
    python benchmarks/speed.py files FILE...

Each figure is the processor time or the peak memory of a fresh process; with --repeats, the least of several.
"""

import argparse
import json
import os
import subprocess
import sys
import tempfile
import zipfile
from collections.abc import Iterator
from itertools import pairwise, product
from pathlib import Path
from typing import NamedTuple

import shapely

ROOT = Path(__file__).resolve().parents[1]
sys.path.insert(0, str(ROOT))

from ifc_samples.grid_building import grid_building  # noqa: E402
from ifc_samples.kit import Builder  # noqa: E402

TOWER = ROOT / "tests" / "data" / "known-answers" / "tower-40-drafted"
CRITERIA = """
[wind]
speed = "115 mph"
exposure = "C"

[seismic]
sds = 0.3
sd1 = 0.12
r = 3
cd = 3
"""

# Timed from within, so that Python's start and its imports are left out.
TESSELLATE = """
import sys, time, ifcopenshell, ifcopenshell.geom
start = time.process_time()
model = ifcopenshell.open(sys.argv[1])
shapes = ifcopenshell.geom.iterator(ifcopenshell.geom.settings(), model, 1)
more = shapes.initialize()
while more:
    shapes.get()
    more = shapes.next()
print(time.process_time() - start)
"""

# The command itself, with the time at which it announces each stage.
STAGES = """
import atexit, contextlib, json, time
from bimlateral.cli import main, terminal
marks = [("Starting", 0.0)]
terminal.progress = lambda: contextlib.nullcontext(lambda stage: marks.append((stage, time.process_time())))
atexit.register(lambda: print(json.dumps([*marks, ("", time.process_time())])))
main()
"""


class Cost(NamedTuple):
    seconds: float
    gigabytes: float
    printed: str


class Bench:
    """Runs processes one at a time, with their files in one folder."""

    def __init__(self, out: Path, repeats: int) -> None:
        self.out, self.repeats = out, repeats

    def python(self, *arguments: object, checkout: Path = ROOT) -> Cost:
        """The cost of the quickest run of Python with some arguments. It imports the product from `checkout`."""
        return min(self._once([sys.executable, *map(str, arguments)], checkout) for _ in range(self.repeats))

    def analyze(self, model: Path, criteria: Path | None, formats: str = "json", checkout: Path = ROOT) -> Cost:
        return self.python("-m", "bimlateral", *self._arguments(model, criteria, formats), checkout=checkout)

    def stages(self, model: Path, criteria: Path, formats: str) -> dict[str, float]:
        """The time of each stage of one run."""
        marks = json.loads(
            self.python("-c", STAGES, *self._arguments(model, criteria, formats)).printed.splitlines()[-1]
        )
        return {stage: end - start for (stage, start), (_, end) in pairwise(marks)}

    def _arguments(self, model: Path, criteria: Path | None, formats: str) -> list[object]:
        given = ["-c", criteria.resolve()] if criteria else []
        return ["analyze", model.resolve(), *given, "-o", self.out / "results", "--format", formats]

    def _once(self, command: list[str], checkout: Path) -> Cost:
        with tempfile.TemporaryFile("w+") as printed:
            process = subprocess.Popen(command, cwd=checkout, stdout=printed, stderr=printed)
            _, status, usage = os.wait4(process.pid, 0)
            process.returncode = os.waitstatus_to_exitcode(status)
            printed.seek(0)
            if process.returncode:
                raise RuntimeError(printed.read())
            return Cost(usage.ru_utime + usage.ru_stime, usage.ru_maxrss * 1024 / 1e9, printed.read())


def row(*cells: object) -> None:
    print("|", " | ".join(map(str, cells)), "|", flush=True)


def header(*cells: str) -> None:
    print()
    row(*cells)
    print("|---" * len(cells) + "|")


def shown(cost: Cost) -> tuple[str, str]:
    return f"{cost.seconds:.1f} s", f"{cost.gigabytes:.2f} GB"


def large(bench: Bench, folders: list[Path], baseline: Path | None) -> None:
    header("Model", "Time", "Memory", *(["Baseline's time", "Its memory", "Ratio of times"] if baseline else []))
    for folder in folders:
        inputs = folder / "model.ifczip", folder / "criteria.toml"
        ours, against = bench.analyze(*inputs), []
        if baseline:
            theirs = bench.analyze(*inputs, checkout=baseline)
            against = [*shown(theirs), f"{ours.seconds / theirs.seconds:.2f}"]
        row(f"`{folder.name}`", *shown(ours), *against)


def stages(bench: Bench, folders: list[Path]) -> None:
    times = [bench.stages(folder / "model.ifczip", folder / "criteria.toml", "json") for folder in folders]
    header("Stage", *(f"`{folder.name}`" for folder in folders))
    for stage in times[0]:
        row(stage, *(f"{of_model[stage]:.1f} s" for of_model in times))


def tower(bench: Bench) -> None:
    # Unzipped, so that neither side is timed on that.
    with zipfile.ZipFile(TOWER / "model.ifczip") as archive:
        inputs = Path(archive.extract(archive.namelist()[0], bench.out)), TOWER / "criteria.toml"
    ours, tessellating = bench.analyze(*inputs), float(bench.python("-c", TESSELLATE, inputs[0]).printed)
    header("Time", "Memory", "Opening and tessellating", "Ratio")
    row(*shown(ours), f"{tessellating:.1f} s", f"{ours.seconds / tessellating:.2f}")
    header("Stage", "Time")
    for stage, seconds in bench.stages(*inputs, "json,xlsx,colored-ifc,xml,ifc,html,analysis-ifc").items():
        row(stage, f"{seconds:.1f} s")


def scaling(bench: Bench) -> None:
    header("Ten times the", "Time", "Ratio", "Memory", "Ratio")
    for what, pair in _pairs():
        costs = []
        for builder, rules in pair:
            builder.write(bench.out / "model.ifc")
            (bench.out / "criteria.toml").write_text(CRITERIA + rules)
            costs.append(bench.analyze(bench.out / "model.ifc", bench.out / "criteria.toml"))
        small, big = costs
        time, memory = (" to ".join(both) for both in zip(shown(small), shown(big), strict=True))
        row(what, time, f"{big.seconds / small.seconds:.1f}", memory, f"{big.gigabytes / small.gigabytes:.1f}")


def _pairs() -> Iterator[tuple[str, list[tuple[Builder, str]]]]:
    """A building with its rules, and one with ten times as much of something."""
    for system in ("braced", "flat slab"):
        bays = [grid_building(x_bays=[8.0] * x, y_bays=[8.0] * y, system=system) for x, y in ((4, 5), (10, 20))]
        yield f"bays, 20 to 200, {system}", [(each, "") for each in bays]
        storeys = [grid_building(storeys=count, system=system, core=(1, 1)) for count in (4, 40)]
        yield f"storeys, 4 to 40, {system} with a core", [(each, "") for each in storeys]
    yield "area rules, 90 to 900", [_with_rooms(rows) for rows in (3, 30)]


def _with_rooms(rows: int) -> tuple[Builder, str]:
    """A frame with rows of thirty small rooms on one floor, and a rule for each."""
    builder, rules = grid_building(x_bays=[9.0] * 7, y_bays=[9.0] * 7, storeys=2), ""
    for i, j in product(range(30), range(rows)):
        builder.space(f"Room {i}-{j}", shapely.box(2 * i, 2 * j, 2 * i + 1.8, 2 * j + 1.8).exterior.coords, 4.0, 7.0)
        rules += f'[[areas]]\nselect = \'IfcSpace, Name="Room {i}-{j}"\'\nfloor_live = "{40 + i + j} psf"\n'
    return builder, rules


def files(bench: Bench, models: list[Path]) -> None:
    header("File", "Time", "Memory")
    for model in models:
        row(model.stem, *shown(bench.analyze(model, None)))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("table", choices=["large", "stages", "tower", "scaling", "files"])
    parser.add_argument("paths", nargs="*", type=Path)
    parser.add_argument("--baseline", type=Path, metavar="CHECKOUT", help="another version, timed in the same run")
    parser.add_argument("--repeats", type=int, default=1)
    options = parser.parse_args()
    # Bytecode is cached, as it is after an ordinary install, and linear algebra has one thread.
    os.environ.pop("PYTHONDONTWRITEBYTECODE", None)
    os.environ["OPENBLAS_NUM_THREADS"] = "1"
    with tempfile.TemporaryDirectory() as out:
        bench = Bench(Path(out), options.repeats)
        match options.table:
            case "large":
                large(bench, options.paths, options.baseline)
            case "stages":
                stages(bench, options.paths)
            case "tower":
                tower(bench)
            case "scaling":
                scaling(bench)
            case "files":
                files(bench, options.paths)


if __name__ == "__main__":
    main()
