"""Finds a section's designation in free text."""

import re
import unicodedata
from collections.abc import Callable
from fractions import Fraction
from functools import cache, lru_cache

from bimlateral.sections import catalogue
from bimlateral.sections.catalogue import Entry
from bimlateral.sections.section import Section
from bimlateral.units import GRAVITY, PLF

_DECIMAL = r"(?:\d{1,4}(?:[.,]\d{1,4})?|\.\d{1,4})"
_NUMBER = rf"(?:(?:\d{{1,2}}[- ])?\d{{1,2}}/(?:16|32|2|4|8)|{_DECIMAL})"
_BY = r" ?X ?"
_GAP = r"[ _-]?"
_SIZES = rf"{_NUMBER}(?:{_BY}{_NUMBER}){{1,2}}"
_METRIC_SIZES = rf"{_DECIMAL}(?: ?[X/] ?{_DECIMAL}){{1,2}}"
_GLOBAL_ID = re.compile(r"(?<![\w$])[0-3][0-9A-Za-z_$]{21}(?![\w$])")
_KG_PER_M_IN_A_PLF = PLF / GRAVITY


@lru_cache(maxsize=4096)
def by_name(text: str) -> Section | None:
    """The first catalogue section that the text names, however it is spelled, or None."""
    text = re.sub(r"(?<=\d)(?=[¼-¾⅛-⅞])", "-", _GLOBAL_ID.sub(":", text))
    text = unicodedata.normalize("NFKC", text).upper().replace("⁄", "/").replace('"', "")
    text = re.sub(r"\s+", " ", re.sub("[×*]", "X", text))
    found = [
        (match.start(), section)
        for pattern, read in _spellings()
        for match in pattern.finditer(text)
        if (section := read(**match.groupdict()))
    ]
    return min(found, key=lambda item: item[0])[1] if found else None


@cache
def _spellings() -> list[tuple[re.Pattern[str], Callable[..., Section | None]]]:
    british = r"(?P<prefix>UBP|UK?B|UK?C)"
    hollow = r"(?:CF|HF)?(?P<prefix>[SRC]HS)"
    spellings: dict[str, Callable[..., Section | None]] = {
        rf"(?P<prefix>WT|MT|ST|MC|HP|HD|W|M|S|C){_GAP}(?P<sizes>{_DECIMAL}{_BY}{_DECIMAL})": _rolled,
        rf"{british}{_GAP}(?P<sizes>\d+{_BY}\d+{_BY}{_DECIMAL})": _british,
        rf"(?P<sizes>\d+{_BY}\d+{_BY}{_DECIMAL}) ?{british}": _british,
        rf"(?P<sizes>\d+{_BY}\d+) ?{british} ?(?P<mass>\d+)": _british,
        rf"(?P<prefix>HE{_GAP}[ABM]|IPE|IPN|INP|UPE|UPN|UNP){_GAP}(?P<size>\d+)(?![ -](?:AA?|O|V)\b)": _european,
        rf"(?P<prefix>HE){_GAP}(?P<size>\d+){_GAP}(?P<suffix>[ABM])": _european,
        rf"(?:HSS|TS){_GAP}(?P<sizes>{_SIZES})": _hss,
        rf"(?:L|RSA|UKA){_GAP}(?P<sizes>{_SIZES})": _angle,
        rf"L{_GAP}(?P<sizes>{_DECIMAL}(?:/{_DECIMAL}){{1,2}})": _angle,
        rf"PIPE{_GAP}(?P<size>{_NUMBER}){_GAP}(?P<weight>STD|XX?S|XX?-?STRONG|SCH ?[48]0)": _pipe,
        rf"{hollow}{_GAP}(?P<sizes>{_METRIC_SIZES})": _hollow,
        rf"(?P<sizes>{_METRIC_SIZES}) ?{hollow}": _hollow,
        rf"(?P<prefix>K|B|KOKER ?|BUIS ?)(?P<sizes>{_METRIC_SIZES})": _dutch_hollow,
        r"(?P<depth>\d\d) ?(?P<kind>K|LH)(?P<chord>\d\d?)": _joist,
    }
    # A designation stands alone: it is neither the tail nor the head of a longer word or number.
    return [
        (re.compile(rf"(?<![^\W_])(?<!\$)(?<!\d[.,/])(?:{pattern})(?![^\W_]|\$|[./]\d)"), read)
        for pattern, read in spellings.items()
    ]


@lru_cache(maxsize=4096)
def _number(text: str) -> float:
    return float(sum(Fraction(part) for part in re.split("[- ]", text.strip().replace(",", "."))))


def _numbers(text: str, separators: str = "X") -> list[float]:
    return [_number(part) for part in re.split(f"[{separators}]", text)]


@cache
def _named() -> dict[str, Entry]:
    return {entry.name: entry for entry in catalogue.european() + catalogue.aisc()}


@cache
def _sized(prefix: str) -> list[tuple[list[float], Entry]]:
    """The numbers in each designation that starts with the prefix."""
    pattern = re.compile(rf"{prefix}(\d.*)")
    return [(_numbers(match[1]), entry) for name, entry in _named().items() if (match := pattern.fullmatch(name))]


def _nearest(prefix: str, sizes: list[float], scales: list[float], tolerances: list[float]) -> Section | None:
    """The designation whose numbers, once scaled, are closest to `sizes` and each within its tolerance."""
    best, least = None, float(len(sizes))
    for numbers, entry in _sized(prefix):
        if len(numbers) == len(sizes) and abs(numbers[0] * scales[0] - sizes[0]) <= tolerances[0]:
            errors = [abs(n * k - s) / t for n, k, s, t in zip(numbers, scales, sizes, tolerances, strict=True)]
            if max(errors) <= 1 and sum(errors) < least:
                best, least = entry, sum(errors)
    return best.section() if best else None


def _rolled(prefix: str, sizes: str) -> Section | None:
    depth, weight = numbers = _numbers(sizes)
    # European names round the mass either way.
    exact = _nearest(prefix, numbers, [1, 1], [0.01, 0.6 if depth > 44 else 0.051])
    if exact or depth < 50 or depth % 5:
        return exact
    return _nearest(prefix, numbers, [25.4, _KG_PER_M_IN_A_PLF], [0.03 * depth, 0.3 + 0.012 * weight])


def _british(prefix: str, sizes: str, mass: str = "") -> Section | None:
    numbers = _numbers(f"{sizes}X{mass}" if mass else sizes)
    return _nearest(prefix.replace("K", ""), numbers, [1, 1, 1], [0.1, 0.1, 0.9])


def _european(prefix: str, size: str, suffix: str = "") -> Section | None:
    prefix = re.sub("[ _-]", "", prefix).replace("NP", "PN")
    entry = _named().get(prefix + suffix + size)
    return entry.section() if entry else None


def _inch_or_metric(prefix: str, numbers: list[float]) -> Section | None:
    """A shape named by its sides and thickness, in inches or in their soft conversion to mm."""
    sides, count = sorted(numbers[:-1], reverse=True), len(numbers)
    numbers = [*sides, numbers[-1]]
    return _nearest(prefix, numbers, [1] * count, [0.006] * count) or _nearest(
        prefix, numbers, [25.4] * count, [0.55] * len(sides) + [0.11 if numbers[-1] % 1 else 0.45]
    )


def _hss(sizes: str) -> Section | None:
    return _inch_or_metric("HSS", _numbers(sizes))


def _angle(sizes: str) -> Section | None:
    numbers = _numbers(sizes, "X" if "X" in sizes else "/")
    return _inch_or_metric("L", numbers if len(numbers) == 3 else [numbers[0], *numbers])


def _pipe(size: str, weight: str) -> Section | None:
    whole, part = divmod(Fraction(_number(size)), 1)
    if weight.startswith("SCH"):
        # Schedules 40 and 80 are the standard and extra-strong walls only up to these sizes.
        weight, largest = ("STD", 10) if weight.endswith("40") else ("XS", 8)
        if whole > largest:
            return None
    entry = _named().get("PIPE" + "-".join(str(n) for n in (whole, part) if n) + re.sub("-?STRONG", "S", weight))
    return entry.section() if entry else None


def _hollow(prefix: str, sizes: str) -> Section | None:
    *sides, wall = _numbers(sizes, "X/")
    if not (min(sides) >= 20 and wall >= 1 and 4 <= min(sides) / wall <= 150):
        return None
    if prefix == "CHS":
        return catalogue.metric_hollow(sides[0], None, wall) if len(sides) == 1 else None
    return catalogue.metric_hollow(max(sides), min(sides), wall)


def _dutch_hollow(prefix: str, sizes: str) -> Section | None:
    """Koker and buis. One letter could as well start a mark, so only sizes that are made count."""
    *sides, wall = _numbers(sizes, "X/")
    if prefix.startswith("B"):
        made = sides[0] in (*catalogue.METRIC_DIAMETERS, 127, 133, 152.4, 159)
    else:
        made = all(side % 10 == 0 or abs(side / 12.7 - round(side / 12.7)) < 0.005 for side in sides)
    plausible = len(prefix) > 1 or (made and min(sides) >= 30 and 2 <= wall <= 25 and max(sides) <= 70 * wall)
    return _hollow("CHS" if prefix.startswith("B") else "RHS", sizes) if plausible else None


def _joist(depth: str, kind: str, chord: str) -> Section | None:
    return catalogue.joists().get(depth + kind + (chord.zfill(2) if kind == "LH" else chord))
