"""`results.xlsx`: a sheet for each schedule, with numbers under headers that give their units."""

import math
from collections import defaultdict
from collections.abc import Mapping, Sequence
from functools import lru_cache
from io import BytesIO
from pathlib import Path
from string import ascii_uppercase
from typing import NamedTuple

from pandas import DataFrame
from xlsxturbo import dfs_to_xlsx
from xlsxturbo.types import CellValueOptions, ColumnFormat, SheetOptions

from bimlateral import InputError, Results
from bimlateral.records import Subjects
from bimlateral.units import UnitSystem
from bimlateral_exporters.one_system import in_units, sections_in_units
from bimlateral_exporters.scale import BANDS, ColorBand, band
from bimlateral_exporters.schedules import BUILDING, SCHEDULES, Schedule, ScheduleColumn, forces
from bimlateral_exporters.schedules.table import Cell, units_by_quantity
from bimlateral_exporters.text import legible, words

_CellsByHeader = dict[str, list[Cell]]

_MOST_ROWS = 1_048_576
"""Excel's limit for a sheet."""
_LONGEST_TEXT = 32_767
"""Excel's limit for a cell, in UTF-16 units."""
_ZIP_LEVEL = 3
"""The usual 6 makes the file a seventh smaller, and takes a fifth longer to write it."""
_ROWS_ABOVE_HEADER = 2
"""The title and the note."""
_TITLE: ColumnFormat = {"bold": True, "font_size": 14}
_HEADER: ColumnFormat = {"bold": True, "bg_color": "#E4E8ED", "wrap_text": True, "align_vertical": "top"}
_WRAPPED: ColumnFormat = {"wrap_text": True, "align_horizontal": "left", "align_vertical": "top"}
_NARROWEST_COLUMN = 12
"""In characters, as all the widths are."""
_WIDEST_COLUMN = 70
_SUMMARY_LABEL_WIDTH = 30
_TEXT_MARGIN = 3
_HEADER_MARGIN = 5
"""Leaves room for the filter's button."""
_ANOTHER_DECIMAL_BELOW = (1000, 10, 0.1)
"""A column has one decimal, and one more for each of these that its largest value is under."""
_RATIO_DECIMALS = 3
"""However great the worst ratio is, so that 1.04 is not shown as 1.0."""
_MESSAGES = ("location", "reason", "message", "remedy", "value", "section", "drawn_section", "suggestion")
"""The columns whose text may give values in both systems of units."""
_SPECIAL_HEADERS = {"sds": "SDS", "sd1": "SD1", "omega0": "Ω0", "global_id": "GlobalId", "ifc_class": "IFC class"}


class _Sheet(NamedTuple):
    """One sheet, as xlsxturbo takes it."""

    table: DataFrame
    name: str
    options: SheetOptions


def export(results: Results, folder: Path, units: UnitSystem) -> None:
    """Write `results.xlsx`. All the buildings share each sheet, and a schedule with no rows gets none."""
    buildings = [Subjects(building) for building in results.buildings]
    sheets = [_summary_sheet(results, [_schedule_cells(BUILDING, subjects, units) for subjects in buildings])]
    for schedule in (*SCHEDULES, forces.SCHEDULE):
        cells: _CellsByHeader = defaultdict(list)
        for subjects in buildings:
            table = _schedule_cells(schedule, subjects, units)
            cells["Building"] += [subjects.building.id] * max(map(len, table.values()))
            for header, values in table.items():
                cells[header] += values
        if cells["Building"]:
            sheets.append(_schedule_sheet(schedule, cells))
    book = BytesIO()
    dfs_to_xlsx(sheets, book, compression_level=_ZIP_LEVEL)
    (folder / "results.xlsx").write_bytes(book.getvalue())


def _schedule_cells(schedule: Schedule, subjects: Subjects, units: UnitSystem) -> _CellsByHeader:
    """The cells of one building's schedule, column by column."""
    rows = list(schedule.rows(subjects.building))
    table: _CellsByHeader = {}
    for column in schedule.columns:
        table |= _column_cells(column, column.values(rows, units), subjects, units)
    return table


def _column_cells(column: ScheduleColumn, values: list[Cell], subjects: Subjects, units: UnitSystem) -> _CellsByHeader:
    """The sheet's columns for one of a schedule's: two for a subject (its label and id), and none for working."""
    header = _SPECIAL_HEADERS.get(column.name, words(column.name).capitalize())
    match column.kind:
        case "calculations":
            return {}
        case "subject":
            label_header, id_header = ("Name", header) if column.name == "id" else (header, f"{header} id")
            labels = {subject: sections_in_units(subjects.label(subject), units) for subject in set(values)}
            return {label_header: [labels[subject] for subject in values], id_header: values}
        case "level":
            return {header: [subjects.levels.get(level, level) for level in values]}
        case "text" if column.name in _MESSAGES:
            return {header: [text and in_units(text, units) for text in values]}
        case "texts":
            return {header: ["; ".join(texts) for texts in values]}
        case "subjects":
            return {header: [" ".join(ids) for ids in values]}
    unit = units_by_quantity(units).get(column.kind)
    if unit and unit.label:
        header += f" ({unit.label})"
    return {header: values}


def _summary_sheet(results: Results, buildings: Sequence[_CellsByHeader]) -> _Sheet:
    """The first sheet, which has a column for each building."""
    columns = {f"Building {number}": [value for (value,) in cells.values()] for number, cells in enumerate(buildings)}
    names = ", ".join(input_file.name for input_file in results.inputs)
    options: SheetOptions = {
        "startrow": _ROWS_ABOVE_HEADER,
        "header": False,
        "column_widths": dict(enumerate([_SUMMARY_LABEL_WIDTH] + [_WIDEST_COLUMN] * len(buildings))),
        "column_formats": {"Label": _HEADER} | dict.fromkeys(columns, _WRAPPED),
        "cells": _heading(f"bimlateral {results.version}: {results.verdict}", f"Model: {names}"),
    }
    return _Sheet(_table({"Label": list(buildings[0]), **columns}), "Summary", options)


def _schedule_sheet(schedule: Schedule, cells: _CellsByHeader) -> _Sheet:
    """A sheet with a title, a note, and a table that can be filtered."""
    name, count = words(schedule.name).capitalize(), len(cells["Building"])
    if count + _ROWS_ABOVE_HEADER >= _MOST_ROWS:
        raise InputError(f"{count:,} {name.lower()} are more than a sheet can hold. Use the xml format.")
    distinct = {header: set(values) for header, values in cells.items()}
    options: SheetOptions = {
        "startrow": _ROWS_ABOVE_HEADER,
        "header_format": _HEADER,
        "freeze_panes": True,
        "autofilter": True,
        "column_widths": dict(enumerate(_column_width(header, values) for header, values in distinct.items())),
        "column_formats": {
            header: {"num_format": "#,##0." + "0" * decimals}
            for header, values in distinct.items()
            if (decimals := _decimals(header, values))
        },
        "cells": _heading(name, schedule.note) | _colored_statuses(cells),
    }
    return _Sheet(_table(cells), name, options)


def _heading(title: str, note: str) -> dict[str, CellValueOptions]:
    """The two cells above a table, by their addresses."""
    return {"A1": {"value": title, "format": _TITLE}, "A2": {"value": _cell_text(note)}}


def _colored_statuses(cells: _CellsByHeader) -> dict[str, CellValueOptions]:
    """The cells of the column Status, if there is one, by their addresses, each in the colour of its ratio."""
    if "Status" not in cells:
        return {}
    formats: dict[ColorBand, ColumnFormat] = {
        step: {"bg_color": step.color, "font_color": step.text_color} for step in BANDS
    }
    column, first_row = ascii_uppercase[list(cells).index("Status")], _ROWS_ABOVE_HEADER + 2
    return {
        f"{column}{row}": {"value": status, "format": formats[band(status, ratio)]}
        for row, (status, ratio) in enumerate(zip(cells["Status"], cells["Ratio"], strict=True), first_row)
    }


def _decimals(header: str, values: set[Cell]) -> int | None:
    """The number of decimals that suits a column's largest value; None if it holds no real numbers."""
    if header == "Ratio":
        return _RATIO_DECIMALS
    largest = max((abs(value) for value in values if isinstance(value, float)), default=None)
    return None if largest is None else 1 + sum(largest < size for size in _ANOTHER_DECIMAL_BELOW)


def _column_width(header: str, values: set[Cell]) -> float:
    """The width in characters that fits the longest text, and the header on two lines."""
    longest = max((len(value) for value in values if isinstance(value, str)), default=0)
    needed = max(longest + _TEXT_MARGIN, _NARROWEST_COLUMN, len(header) / 2 + _HEADER_MARGIN)
    return min(needed, _WIDEST_COLUMN)


def _table(cells: Mapping[str, Sequence[Cell]]) -> DataFrame:
    """Some columns as a table whose values each keep their own type, so that text stays text."""
    return DataFrame({header: list(map(_cell, values)) for header, values in cells.items()}, dtype=object)


def _cell(value: Cell) -> Cell:
    """A value in a form that a cell can hold. Excel has no infinity, and a blank in its place would hide it."""
    if isinstance(value, str):
        return _cell_text(value)
    if isinstance(value, float) and not math.isfinite(value):
        return str(value)
    return value


@lru_cache(maxsize=4096)
def _cell_text(text: str) -> str:
    """The text in a form that a cell can hold."""
    text = legible(text)
    encoded = text.encode("utf-16-le")
    if len(encoded) > 2 * _LONGEST_TEXT:
        text = encoded[: 2 * (_LONGEST_TEXT - 1)].decode("utf-16-le", "ignore") + "…"
    # The writer would take this for its own markup, and write it unescaped.
    if text.startswith("<r>") and text.endswith("</r>"):
        text += " "
    return text
