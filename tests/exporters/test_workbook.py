import math
from dataclasses import replace

import needs
import pytest
from exporters.exported import FLOOR, NAMES, office, weak_beam, wings

openpyxl = needs.module("openpyxl")


def workbook(results, folder, units="si"):
    (path,) = results.export("xlsx", folder, units=units)
    assert path.name == "results.xlsx"
    return openpyxl.load_workbook(path)


def rows(sheet):
    headers, *values = sheet.iter_rows(min_row=3, values_only=True)
    assert len(set(headers)) == len(headers)
    return [dict(zip(headers, row, strict=True)) for row in values]


def test_numbers_stand_under_headers_with_their_units(tmp_path):
    level = rows(workbook(office(), tmp_path)["Levels"])[1]
    assert (level["Floor area (m²)"], level["Seismic weight (kN)"]) == pytest.approx((FLOOR, 600), rel=1e-4)
    book = workbook(office(), tmp_path, "us")
    assert rows(book["Levels"])[1]["Seismic weight (kip)"] == pytest.approx(134.885, rel=1e-4)
    dead = sum(row["Fz (kip)"] for row in rows(book["Reactions"]) if row["Case"] == "D")
    assert dead == pytest.approx(2 * 134.885, rel=1e-4)
    assert {"Summary", "Members", "Column schedule", "Level forces", "Frame shears"} <= set(book.sheetnames)


def test_checks_name_their_subjects_and_units(tmp_path):
    checks = rows(workbook(office(), tmp_path)["Checks"])
    assert len(checks) == len(office().buildings[0].checks)
    worst = next(row for row in checks if (row["Subject id"], row["Kind"]) == (weak_beam(office()).id, "flexure"))
    assert worst["Subject"].startswith("Beam W8X10, ")
    assert (worst["Status"], worst["Unit"]) == ("fail", "kN·m")
    assert worst["Ratio"] == pytest.approx(worst["Demand"] / worst["Capacity"])


def test_names_stay_text(tmp_path):
    book = workbook(office(), tmp_path)
    cells = [cell for sheet in book for row in sheet.iter_rows() for cell in row]
    assert not [cell for cell in cells if cell.data_type == "f" or cell.hyperlink]
    assert {name.replace("\x07", "␇") for name in NAMES} <= {row["Name"].rstrip() for row in rows(book["Members"])}


def sheet_of_checks(folder, *changes):
    """The sheet of some checks, each of which is the office's first with some fields changed."""
    (building,) = office().buildings
    checks = tuple(replace(building.checks[0], **fields) for fields in changes)
    return workbook(replace(office(), buildings=(replace(building, checks=checks),)), folder)["Checks"]


def test_a_status_has_the_colour_of_its_own_row(tmp_path):
    colours = {("fail", 1.2): "C8102E", ("not_checked", 0.2): "9A9EA3", ("pass", 0.2): "4575B4", ("pass", 1): "F59B42"}
    sheet = sheet_of_checks(tmp_path, *({"status": status, "ratio": ratio} for status, ratio in colours))
    _, _, header, *lines = sheet.iter_rows()
    at = [cell.value for cell in header].index("Status")
    assert {(line[at].value, line[at + 1].value): line[at].fill.fgColor.rgb[2:] for line in lines} == colours
    assert (sheet.freeze_panes, sheet.auto_filter.ref) == ("A4", "A3:Q7")


def test_an_infinite_ratio_is_not_left_blank(tmp_path):
    sheet = sheet_of_checks(tmp_path, {"ratio": math.inf}, {"ratio": None}, {"ratio": 2.0})
    assert [row["Ratio"] for row in rows(sheet)] == ["inf", None, 2]


def test_text_that_looks_like_a_value_stays_text_and_long_text_is_cut(tmp_path):
    texts = ["007", "TRUE", "2024-01-15", "x" * 40_000, "🏗" * 20_000]
    sheet = sheet_of_checks(tmp_path, *({"accepted": text} for text in texts))
    assert [row["Accepted"] for row in rows(sheet)] == [*texts[:3], "x" * 32_766 + "…", "🏗" * 16_383 + "…"]


def test_each_row_names_its_building(tmp_path):
    book = workbook(wings(), tmp_path)
    assert all(rows(sheet) for sheet in book.worksheets[1:])
    areas = {row["Building"]: row["Floor area (m²)"] for row in rows(book["Levels"]) if row["Floor area (m²)"]}
    assert areas == pytest.approx({"B1": 72, "B2": 25}, rel=1e-3)


def test_member_forces_are_those_of_statics(tmp_path):
    forces = rows(workbook(office(), tmp_path)["Member forces"])
    beam = next(row for row in forces if row["Member id"] == weak_beam(office()).id)
    # It spans 10 m, and carries 3 m of floor at 5 kPa dead and 2 kPa live, which is reduced a little.
    assert 1.2 * 15 * 10**2 / 8 < beam["Sagging (kN·m)"] <= (1.2 * 15 + 1.6 * 6) * 10**2 / 8
    assert beam["Shear (kN)"] == pytest.approx(4 * beam["Sagging (kN·m)"] / 10, rel=0.01)
    assert beam["Sagging combination"].startswith("1.2D + 1.6L") and not beam["Hogging (kN·m)"]
