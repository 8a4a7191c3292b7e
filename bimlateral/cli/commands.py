"""The commands and their options. The work is imported only once a command runs, so that help comes at once."""

import gc
import logging
import os
import sys
import traceback
from enum import StrEnum
from pathlib import Path
from typing import Annotated

import typer

import bimlateral
from bimlateral.cli.memory import reserve_buffers
from bimlateral.cli.streams import guarded_streams
from bimlateral.errors import NO_MEMORY, InputError

DEFAULT_FORMATS = "json,xml,ifc,html"
DESIGN_FORMATS = DEFAULT_FORMATS
_OBJECTS_BETWEEN_COLLECTIONS = 100_000
"""At Python's default of 700, the garbage collector would rescan the records of a large building again and again."""
_TROUBLE = 2
"""The exit status of a command that did not finish. 1 is only for the verdict under `--strict`."""
app = typer.Typer(add_completion=False, no_args_is_help=True, rich_markup_mode=None, pretty_exceptions_enable=False)


class Units(StrEnum):
    """The choices of `--units`."""

    us = "us"
    si = "si"


class Lateral(StrEnum):
    """The choices of `--lateral`."""

    braces = "braces"
    moment_frames = "moment-frames"
    walls = "walls"


Models = Annotated[
    list[Path], typer.Argument(metavar="MODEL.ifc...", help="One IFC file, or several that make one model.")
]
CriteriaOption = Annotated[
    Path | None, typer.Option("--criteria", "-c", metavar="FILE", help="Loads, site and rules, in TOML.")
]
UnitsOption = Annotated[
    Units, typer.Option(case_sensitive=False, help="For reports and property sets; results.json is always SI.")
]
FormatOption = Annotated[
    str,
    typer.Option(
        "--format",
        metavar="LIST",
        help="Of json, xml, xml-summary, ifc, html, xlsx, bcf, colored-ifc, designed-ifc, changes, analysis-ifc, "
        "revit, opensees.",
    ),
]
Verbosity = Annotated[
    int,
    typer.Option(
        "--verbose", "-v", count=True, show_default=False, help="Log each decision; twice, for every element."
    ),
]


def _log_to_terminal(verbosity: int) -> None:
    """Send the product's log to standard error: the decisions of each stage at 1, and those on each element at 2."""
    if verbosity:
        from bimlateral.cli.terminal import show_log

        show_log(logging.INFO if verbosity == 1 else logging.DEBUG)


def _version(asked: bool) -> None:
    """Print the version and end, if it is asked for."""
    if asked:
        print(f"bimlateral {bimlateral.__version__}")
        raise typer.Exit


@app.callback()
def _top(
    version: Annotated[bool, typer.Option("--version", callback=_version, help="Show the version.")] = False,
) -> None:
    """Lateral and gravity checks (ASCE 7, AISC 360, ACI 318) straight from an IFC building model."""


@app.command()
def analyze(
    models: Models,
    *,
    criteria: CriteriaOption = None,
    output: Annotated[
        Path | None, typer.Option("--output", "-o", metavar="DIR", help="By default MODEL-results.")
    ] = None,
    formats: FormatOption = DEFAULT_FORMATS,
    units: UnitsOption = Units.us,
    strict: Annotated[bool, typer.Option("--strict", help="Exit with 1 unless the verdict is pass.")] = False,
    verbose: Verbosity = 0,
) -> None:
    """Analyse and check a model, and write the results."""
    reserve_buffers()
    from bimlateral.cli.analyzing import run

    _log_to_terminal(verbose)
    output = output or Path(f"{models[0].stem}-results")
    raise typer.Exit(run(models, criteria, output, formats, units.value, strict=strict))


@app.command()
def design(
    models: Models,
    *,
    criteria: Annotated[Path, typer.Option("--criteria", "-c", metavar="FILE", help="Loads, site and rules, in TOML.")],
    output: Annotated[
        Path | None, typer.Option("--output", "-o", metavar="DIR", help="By default MODEL-design.")
    ] = None,
    lateral: Annotated[
        Lateral | None, typer.Option("--lateral", help="Propose this for a building that lacks a lateral system.")
    ] = None,
    formats: FormatOption = DESIGN_FORMATS,
    units: UnitsOption = Units.us,
    strict: Annotated[bool, typer.Option("--strict", help="Exit with 1 unless the verdict is pass.")] = False,
    verbose: Verbosity = 0,
) -> None:
    """Size the members of a model until it passes, and write the choices and the results."""
    reserve_buffers()
    from bimlateral.cli.designing import run

    _log_to_terminal(verbose)
    output = output or Path(f"{models[0].stem}-design")
    kind = lateral.value if lateral else None
    raise typer.Exit(run(models, criteria, output, formats, units.value, lateral=kind, strict=strict))


@app.command()
def inspect(
    models: Models,
    *,
    criteria: CriteriaOption = None,
    units: UnitsOption = Units.us,
    plot: Annotated[
        Path | None, typer.Option(metavar="FILE", help="Draw what was read beside what was joined: PNG, SVG or PDF.")
    ] = None,
    verbose: Verbosity = 0,
) -> None:
    """Show what was found in a model and what is doubtful; no loads needed."""
    from bimlateral.cli.inspecting import run

    _log_to_terminal(verbose)
    run(models, criteria, units.value, plot)


@app.command()
def init(
    models: Models,
    *,
    output: Annotated[Path, typer.Option("--output", "-o", metavar="FILE", help="The file to write.")] = Path(
        "criteria.toml"
    ),
    units: UnitsOption = Units.us,
    force: Annotated[bool, typer.Option("--force", help="Replace the file if it exists.")] = False,
    verbose: Verbosity = 0,
) -> None:
    """Write a commented criteria file fitted to a model."""
    from bimlateral.cli.starting import run

    _log_to_terminal(verbose)
    run(models, output, units.value, force=force)


@app.command()
def batch(
    source: Annotated[
        Path, typer.Argument(metavar="DIR|campus.toml", help="A folder tree of models, or a file that lists them.")
    ],
    *,
    criteria: CriteriaOption = None,
    output: Annotated[
        Path | None, typer.Option("--output", "-o", metavar="DIR", help="By default DIR-results.")
    ] = None,
    formats: FormatOption = DEFAULT_FORMATS,
    units: UnitsOption = Units.us,
    jobs: Annotated[
        int | None, typer.Option("--jobs", "-j", metavar="N", min=1, help="Models at once; by default one a core.")
    ] = None,
    timeout: Annotated[float, typer.Option(metavar="SECONDS", help="For each model.")] = 1800,
    memory: Annotated[
        float | None, typer.Option(metavar="GB", help="For each model; by default half of the machine's.")
    ] = None,
    scheduler: Annotated[str | None, typer.Option(metavar="ADDRESS", help="Run on this Dask cluster.")] = None,
) -> None:
    """Analyse many models, and rank their buildings. Unchanged models are skipped."""
    from bimlateral.cli.batching import run

    raise typer.Exit(
        run(
            source,
            criteria,
            output,
            formats,
            units.value,
            at_once=jobs,
            timeout=timeout,
            memory=memory,
            scheduler=scheduler,
        )
    )


@app.command()
def diff(
    old: Annotated[Path, typer.Argument(metavar="OLD/results.json", help="The earlier results, or their folder.")],
    new: Annotated[Path, typer.Argument(metavar="NEW/results.json", help="The later results, or their folder.")],
    *,
    output: Annotated[
        Path | None, typer.Option("--output", "-o", metavar="DIR", help="Write diff.json and new-failures.bcf there.")
    ] = None,
    units: UnitsOption = Units.us,
    as_json: Annotated[bool, typer.Option("--json", help="Print JSON in place of text.")] = False,
    strict: Annotated[bool, typer.Option("--strict", help="Exit with 1 if a check fails that did not before.")] = False,
) -> None:
    """Show what changed between the results of two revisions."""
    from bimlateral.cli.diffing import run

    raise typer.Exit(run(old, new, output, units.value, as_json=as_json, strict=strict))


def main() -> None:
    """Run the command. Bad input, a full disk or a lack of memory ends it with one line and the status 2."""
    # The matrices are sparse or small, and threads cost more to start than they save.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    gc.set_threshold(_OBJECTS_BETWEEN_COLLECTIONS)
    with guarded_streams() as faults:
        status = _run()
        if faults and status != _TROUBLE:
            status = _report(f"What it prints could not be written ({faults[0].strerror}).")
    # Everything is written and closed. Python's last collections would only walk the records once more.
    gc.freeze()
    sys.exit(status)


def _run() -> int | str | None:
    """The exit status of the command."""
    try:
        app(prog_name="bimlateral")
    except SystemExit as ended:
        return ended.code
    except InputError as error:
        return _report(str(error))
    except MemoryError:
        pass  # It is reported once its traceback has let go of the model.
    except Exception:  # noqa: BLE001 - printed whole. Python's own status would be the 1 of --strict.
        traceback.print_exc()
        return _TROUBLE
    return _report(NO_MEMORY)


def _report(message: str) -> int:
    """Print why the command did not finish, and return its exit status."""
    print(f"bimlateral: {message}", file=sys.stderr)
    return _TROUBLE
