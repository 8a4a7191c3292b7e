"""`results.xlsx`: a sheet for each schedule, with numbers under headers that give their units."""

import math
from collections import defaultdict
from collections.abc import Sequence
from functools import lru_cache
from pathlib import Path

import xlsxwriter
from xlsxwriter.exceptions import FileCreateError
from xlsxwriter.format import Format
from xlsxwriter.worksheet import Worksheet

from bimlateral import InputError, Results
from bimlateral.records import Subjects
from bimlateral.units import UnitSystem
from bimlateral_exporters.one_system import in_units, sections_in_units
from bimlateral_exporters.scale import BANDS, band
from bimlateral_exporters.schedules import BUILDING, SCHEDULES, Schedule, ScheduleColumn, forces
from bimlateral_exporters.schedules.table import Cell, units_by_quantity
from bimlateral_exporters.text import legible, words

_CellsByHeader = dict[str, list[Cell]]
_NUMBER = (int, float)

_MOST_ROWS = 1_048_576
"""Excel's limit for a sheet."""
_LONGEST_TEXT = 32_767
"""Excel's limit for a cell, in UTF-16 units."""
_TITLE_ROW, _NOTE_ROW, _HEADER_ROW = range(3)
_TITLE_POINTS = 14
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


def export(results: Results, folder: Path, units: UnitSystem) -> None:
    """Write `results.xlsx`. All the buildings share each sheet, and a schedule with no rows gets none."""
    try:
        _write(results, folder, units)
    except FileCreateError as error:
        raise error.args[0] from None  # The OSError that it wraps, which tells a full disk from other causes.


def _write(results: Results, folder: Path, units: UnitSystem) -> None:
    buildings = [Subjects(building) for building in results.buildings]
    with xlsxwriter.Workbook(folder / "results.xlsx", {"tmpdir": str(folder)}) as book:
        writer = _SheetWriter(book)
        writer.add_summary(results, [_schedule_cells(BUILDING, subjects, units) for subjects in buildings])
        for schedule in (*SCHEDULES, forces.SCHEDULE):
            cells: _CellsByHeader = defaultdict(list)
            for subjects in buildings:
                table = _schedule_cells(schedule, subjects, units)
                cells["Building"] += [subjects.building.id] * max(map(len, table.values()))
                for header, values in table.items():
                    cells[header] += values
            if cells["Building"]:
                writer.add_schedule(schedule, cells)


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


class _SheetWriter:
    """Adds sheets to a workbook, with the cell formats that they share."""

    def __init__(self, book: xlsxwriter.Workbook) -> None:
        self._book = book
        self._title = book.add_format({"bold": True, "font_size": _TITLE_POINTS})
        self._header = book.add_format({"bold": True, "bg_color": "#E4E8ED", "text_wrap": True, "valign": "top"})
        self._wrapped = book.add_format({"text_wrap": True, "align": "left", "valign": "top"})
        self._by_decimals = {
            decimals: book.add_format({"num_format": "#,##0." + "0" * decimals})
            for decimals in range(1, len(_ANOTHER_DECIMAL_BELOW) + 2)
        }
        self._by_band = {
            step: book.add_format({"bg_color": step.color, "font_color": step.text_color}) for step in BANDS
        }

    def add_summary(self, results: Results, buildings: Sequence[_CellsByHeader]) -> None:
        """Add the first sheet, which has a column for each building."""
        sheet = self._book.add_worksheet("Summary")
        sheet.set_column(0, 0, _SUMMARY_LABEL_WIDTH)
        sheet.set_column(1, len(buildings), _WIDEST_COLUMN)
        sheet.write_string(_TITLE_ROW, 0, f"bimlateral {results.version}: {results.verdict}", self._title)
        _write_down(sheet, _NOTE_ROW, 0, ["Model: " + ", ".join(input_file.name for input_file in results.inputs)])
        _write_down(sheet, _HEADER_ROW, 0, list(buildings[0]), self._header)
        for column, cells in enumerate(buildings, 1):
            _write_down(sheet, _HEADER_ROW, column, [value for (value,) in cells.values()], self._wrapped)

    def add_schedule(self, schedule: Schedule, cells: _CellsByHeader) -> None:
        """Add a sheet with a title, a note, and a table that can be filtered."""
        name, count = words(schedule.name).capitalize(), len(cells["Building"])
        if count + _HEADER_ROW >= _MOST_ROWS:
            raise InputError(f"{count:,} {name.lower()} are more than a sheet can hold. Use the xml format.")
        sheet = self._book.add_worksheet(name)
        sheet.write_string(_TITLE_ROW, 0, name, self._title)
        sheet.write_string(_NOTE_ROW, 0, schedule.note)
        sheet.freeze_panes(_HEADER_ROW + 1, 0)
        sheet.autofilter(_HEADER_ROW, 0, _HEADER_ROW + count, len(cells) - 1)
        for column, (header, values) in enumerate(cells.items()):
            sheet.set_column(column, column, _column_width(header, values))
            sheet.write_string(_HEADER_ROW, column, header, self._header)
            if header == "Status":
                for row, (status, ratio) in enumerate(zip(values, cells["Ratio"], strict=True), _HEADER_ROW + 1):
                    sheet.write_string(row, column, status, self._by_band[band(status, ratio)])
            else:
                cell_format = self._by_decimals[_RATIO_DECIMALS] if header == "Ratio" else self._number_format(values)
                _write_down(sheet, _HEADER_ROW + 1, column, values, cell_format)

    def _number_format(self, values: Sequence[Cell]) -> Format | None:
        """The format whose decimals suit a column's largest value; None if it holds no real numbers."""
        largest = max((abs(value) for value in values if isinstance(value, float)), default=None)
        if largest is None:
            return None
        more_decimals = sum(largest < size for size in _ANOTHER_DECIMAL_BELOW)
        return self._by_decimals[1 + more_decimals]


def _column_width(header: str, values: Sequence[Cell]) -> float:
    """The width in characters that fits the longest text, and the header on two lines."""
    longest = max((len(value) for value in set(values) if isinstance(value, str)), default=0)
    needed = max(longest + _TEXT_MARGIN, _NARROWEST_COLUMN, len(header) / 2 + _HEADER_MARGIN)
    return min(needed, _WIDEST_COLUMN)


def _write_down(
    sheet: Worksheet, first_row: int, column: int, values: Sequence[Cell], cell_format: Format | None = None
) -> None:
    """Write values down a column, each as its own type. XlsxWriter's `write` would make formulas and links of text."""
    for row, value in enumerate(values, first_row):
        if value is None or value == "":
            continue
        if isinstance(value, str):
            sheet.write_string(row, column, _cell_text(value), cell_format)
        elif isinstance(value, bool):
            sheet.write_boolean(row, column, value, cell_format)
        elif isinstance(value, _NUMBER) and math.isfinite(value):
            sheet.write_number(row, column, value, cell_format)
        elif value:
            sheet.write_string(row, column, _cell_text(str(value)), cell_format)


@lru_cache(maxsize=4096)
def _cell_text(text: str) -> str:
    """The text in a form that a cell can hold."""
    text = legible(text)
    encoded = text.encode("utf-16-le")
    if len(encoded) > 2 * _LONGEST_TEXT:
        text = encoded[: 2 * (_LONGEST_TEXT - 1)].decode("utf-16-le", "ignore") + "…"
    # XlsxWriter would take this for its own markup, and write it unescaped.
    if text.startswith("<r>") and text.endswith("</r>"):
        text += " "
    return text
