"""What a name says about a material and its grade, in the languages of the common authoring tools."""

import re
from functools import lru_cache
from typing import NamedTuple

from bimlateral.codes.aisc360.astm_grades import specified_strengths
from bimlateral.ifc import tolerances as tol
from bimlateral.ifc.words import NAMES_REMEMBERED, plain
from bimlateral.model.drawn import Material, MaterialKind
from bimlateral.units import KSI, PSI

_MPA = 1e6
"""In Pa."""

_KILONEWTON = 1e3
"""In N."""


class Substance(NamedTuple):
    """What a material is, without its grade."""

    kind: MaterialKind
    unit_weight: float
    """A typical value in N/m³, which is used only to weigh finishes and roofing."""


class SteelStrengths(NamedTuple):
    """The strengths that a name gives; None for one that it does not."""

    fy: float | None = None
    fu: float | None = None


_FOAM = r"polystyr|\b[ex]ps\d*\b|\b(pir|pur?)\b|foam\b|styro|schaum|schuim|polyureth|polyiso|poliest"
_GLASS = r"\bglass|glas\b|glazing|\bverre\b|vidri|vetro|стекл"
_WOOL = r"wool|wolle|\b(steen|glas|minerale )wol\b|\blaine\b|\blana\b|fiberglass|cellulose|вата"
_CONCRETE_UNITS = (
    r"concrete\W+((hollow|solid|dense|lightweight) )?(block|brick)s?\b(?! \w\b)|^(block|brick)s?\W+concrete"
    r"|beton.?(steen|stein|blok|block)|hohlblock|parpaing|бетон\w* блок"
    r"|\bblo(c|que|cco|cchi|co)s? (de |di |en )?(beton|hormig|calcestr|concret)"
)
"""Blocks and bricks of concrete. "Concrete, Block A" names a part of a building."""

_OTHER_METALS = (
    r"stainless|edelstahl|rostfrei|\binox|\brvs\b|нержав"
    r"|(cast|wrought|ductile).?iron|gusseisen|gietijzer|\bfonte\b|чугун"
)
"""Stainless steel and iron. They weigh what steel does, but AISC 360 does not give their strength."""

_SUBSTANCE_TABLE: tuple[tuple[MaterialKind, float, str], ...] = (
    # Names whose other words would mislead
    ("concrete", 24, r"^concrete/|air.?entrain|luftporen|(insulat|void|stud).*concrete (form|slab|wall)"),
    ("masonry", 10, r"(foam(ed)?|cellular|aerated|insulating) concrete|(schaum|schuim|damm).?beton"),
    ("masonry", 10, r"(beton|hormigon|calcestruzzo) cell?ul|autoclaved|ytong|hemp ?(con)?crete|de chanvre|пенобетон"),
    ("light", 23, r"asphalt.?(concrete|beton)|\bpavers?\b|gef(a|ae)lle.?beton|beton de pente|afschot.?beton"),
    ("timber", 7, r"betonplex"),
    ("masonry", 16, r"^(concrete (block|masonry)|cmu|masonry|brick\w*|block\w*)\b.*\b(cavity wall|insulated)\b"),
    ("concrete", 24, r"^(\w+ )?(concrete|\w*beton)\b.*\b(air|luft|lucht|void|studs?|insulated|gedammt)\b"),
    ("concrete", 24, r"^(?!.*(block|masonry|screed|estrich)).*\bl?c ?(\d\d|8) ?/ ?\d\d\b"),
    ("steel", 77, r"^steel/"),
    # Cavities, stud zones and insulation
    (
        "light",
        0.5,
        r"\bair\b(?!.dried)|\bluft|\blucht|spouw|cavity|\bvoid\b|воздух|\bstuds?\b|f[ui]rring|batten|regelwerk",
    ),
    ("light", 0.5, rf"insulat|d(a|ae)mm|isol(?!ated)|aislam|утепл|изоляц|{_WOOL}|{_FOAM}"),
    # Screeds, finishes, glass and membranes
    ("light", 20, r"screed|estrich|dekvloer|afwerkvloer|\bchape\b|стяжк"),
    ("light", 10, r"plaster(?!ed)|gyps|gips|drywall|platre|\byeso|putz\b|stuc(co|werk)|\brender\b|штукатур|гипс"),
    ("light", 7, r"carpet|teppich|tapijt|moquette|alfombra|vinyl|linoleum|parquet|parket|laminate\b(?! timber)|ковр"),
    ("light", 25, _GLASS),
    ("light", 20, r"\btiles?\b|fliese|tegel|dakpan|dachziegel|\btejas?\b|tuile|плитк|черепиц"),
    ("light", 11, r"membran|bitum|\bepdm|vapou?r|damp.?proof|roofing|\bfelt\b|plastic|\bpvc|rubber|neopre"),
    ("light", 19, r"\b(top)?soil\b|growing medium|\bsubstraa?t\b|\berde\b|teelaarde|terre vegetale"),
    # Blocks, before the concrete that they are made of
    ("masonry", 16, r"masonry|\bcmu\b|concrete block|block ?work|(poren|gas|cellen).?beton|\baac\b|газобетон"),
    ("masonry", 16, _CONCRETE_UNITS),
    # Concrete
    ("concrete", 24, r"concret|beton|hormig|calcestruzzo|бетон|precast|in.?situ|hollow.?core|(kanaal|breed)plaat"),
    # Brick and stone
    ("masonry", 18, r"brick|\bblocks?\b|stone\b|stein|steen|mauerwerk|metselwerk|ziegel|maconn|brique|ladrillo"),
    ("masonry", 18, r"mattone|muratura|alvenaria|tijolo|mampost|\btegl|кирпич|камень|кладк"),
    # Light claddings
    ("light", 3, r"^light$|alumin|алюмин|\bzin[ck]|sandwich|cladding|siding|curtain"),
    ("light", 3, r"^metal\W+(copper|brass|bronze|lead)\b"),
    # Timber
    ("timber", 5, r"timber|wood|lumber|holz|(?<!wit)hout|\bbois\b|madei?ra|legno|glulam|\b(clt|lvl|osb|bsh)\b"),
    ("timber", 5, r"\b(oak|pine|spruce|fir|larch|eiche|fichte|kiefer|vuren)\b|\bgl ?\d\d[hc]\b|дерев|древес"),
    # Steel, by word and by grade
    ("steel", 77, _OTHER_METALS),
    ("steel", 77, r"steel|stahl|\bstaal|\bstalen\b|acier|\bacero|acciaio|\baco\b|teras\b|сталь|\bmetal|металл"),
    ("steel", 77, r"\bs ?(235|275|355|420|450|460)|\ba ?(36|53|500|501|529|572|588|913|992|1085)\b"),
    ("steel", 77, r"\bq(235|275|345|355|390|420|460)[a-f]?\b"),
    # Concrete by its grade alone
    ("concrete", 24, r"\b\d{4,5} ?psi\b|\brcc?\b|\bstb\b"),
)
"""The kind, the unit weight in kN/m³, and the pattern in a plain name. The first match wins, so compounds come before
the words inside them."""

_SUBSTANCES = [
    (re.compile(pattern), Substance(kind, weight * _KILONEWTON)) for kind, weight, pattern in _SUBSTANCE_TABLE
]

_LOOSE = {
    "water": re.compile(r"^(\w+ )?(water|wasser|eau|agua|acqua|вода)$"),
    "soil": re.compile(r"soil|\bearth\b|substrat|\bsand\b|gravel|ballast|\berde\b|\bkies\b|\bgrind\b|\bterre\b|грунт"),
    "stone": re.compile(r"granit|marble|marmor|terrazzo|\bslate\b|travertin"),
}
"""What is laid or stored in bulk, and is no structural material."""

_RELATED_TO = re.compile(r" (?:with|w/|on|over|for|mit|auf|fur|met|op|voor|avec|sur|con|sobre) ")
"""The words after which a name speaks of something else."""

_STATED_STRENGTH = re.compile(r"\b(f[yu]) ?= ?(\d+(?:\.\d+)?)")
_ASTM_SPECIFICATION = re.compile(r"\ba ?(?P<number>36|53|500|501|529|572|588|913|992|1085)\b(?P<rest>.*)")
_ASTM_GRADE = re.compile(r"\b(?:gr(?:ade)?\.? ?)?(\d\d|[bc])\b")
_EUROPEAN_GRADE = re.compile(r"(?:\bs ?|\b(?:43|50)-)(235|275|355|420|450|460)(?!\d)")
"""Such as S355, or 43-275 after the old British grade."""

_EUROPEAN_FU = {235: 360, 275: 430, 355: 490, 420: 520, 450: 550, 460: 540}
"""Fu for each Fy, in MPa: EN 1993-1-1 Table 3.1, for thicknesses up to 40 mm."""

_YIELD_STRESSES = (
    (re.compile(r"(?<![\d.])([2-6]\d\d) ?mpa"), _MPA),
    (re.compile(r"(?<![\d.])([3-7]\d) ?ksi"), KSI),
    (re.compile(r"\bq(235|275|345|355|390|420|460)[a-f]?\b"), _MPA),
)
"""Patterns of a stress that could be a yield stress, each with its unit."""

_CYLINDER_STRENGTHS = (
    (re.compile(r"\bl?c ?(\d\d|8) ?/ ?\d\d"), _MPA),
    (re.compile(r"(?<![\d.])(\d{4,5}) ?psi"), PSI),
    (re.compile(r"(?<![\d.])(\d\d?(?:\.\d+)?) ?ksi"), KSI),
    (re.compile(r"(?<![\d.])(\d\d(?:\.\d+)?) ?mpa"), _MPA),
)
"""Patterns of a concrete's strength, such as C30/37 or 4000 psi, each with its unit."""

_THOUSANDS_SEPARATOR = re.compile(r"(?<=\d),(?=\d{3})")
_OTHER_STRENGTH = re.compile(r"\b(fu|tensile|ultimate|fcu|cube|wurfel)\b[a-z =:]{0,12}[\d.]+ ?(mpa|[kp]si)")
"""A tensile or a cube strength, which is higher than the one that is checked."""

_BOARD = re.compile(r"(plaster|gypsum\W*(wall)?) ?board|drywall|gips(karton|faser|plaat)|plaque de platre")


@lru_cache(maxsize=NAMES_REMEMBERED)
def named_material(name: str, *, round_tube: bool = False) -> Material | None:
    """The material and grade that a text names, or None. A500 is weaker in a round tube."""
    found = substance(name)
    if found is None:
        return None
    if found.kind == "steel":
        fy, fu = _steel_strengths(plain(name), round_tube=round_tube)
        other_metal = bool(re.search(_OTHER_METALS, _RELATED_TO.split(plain(name))[0]))
        return Material("steel", name, strength=fy, tensile_strength=fu, other_metal=other_metal)
    if found.kind == "concrete":
        return Material("concrete", name, strength=_cylinder_strength(plain(name)))
    return Material(found.kind, name)


@lru_cache(maxsize=NAMES_REMEMBERED)
def substance(name: str) -> Substance | None:
    """The substance that a text names, or None."""
    text = plain(name)
    # "Concrete on steel deck" and "Steel with insulation" are what they name first.
    head = _RELATED_TO.split(text, maxsplit=1)[0]
    return next((found for each in (head, text) for pattern, found in _SUBSTANCES if pattern.search(each)), None)


def is_foam(name: str) -> bool:
    """Whether a text names a rigid foam."""
    return bool(re.search(_FOAM, plain(name)))


def is_glass(name: str) -> bool:
    """Whether a text names glass, and not its wool."""
    return bool(re.search(_GLASS, plain(name))) and not re.search(rf"{_WOOL}|{_FOAM}|fib|insulation", plain(name))


def is_plasterboard(name: str) -> bool:
    """Whether a text names a board of plaster, and not a coat of it."""
    return bool(_BOARD.search(plain(name)))


@lru_cache(maxsize=NAMES_REMEMBERED)
def loose_unit_weight(name: str) -> float | None:
    """The unit weight of the water, soil or stone that a text names, or None."""
    text = plain(name)
    return next((tol.LOOSE_MATERIALS[key] for key, pattern in _LOOSE.items() if pattern.search(text)), None)


def may_cover_concrete(name: str) -> bool:
    """Whether a text names what floors are covered with, such as tiles, or something light on concrete."""
    found = substance(name)
    if found and found.unit_weight > tol.LIGHTEST_COVERING:
        return not is_glass(name)
    beneath = substance(_RELATED_TO.split(plain(name))[-1])
    return bool(beneath and beneath.kind == "concrete")


def _steel_strengths(text: str, *, round_tube: bool) -> SteelStrengths:
    """The strengths in a plain name: from "fy = 50", or else an ASTM grade, a European grade or a lone stress."""
    stated = {symbol: float(value) for symbol, value in _STATED_STRENGTH.findall(text)}
    if "fy" in stated:
        unit = KSI if stated["fy"] < tol.LARGEST_YIELD_IN_KSI else _MPA
        return SteelStrengths(stated["fy"] * unit, stated["fu"] * unit if "fu" in stated else None)
    if astm := _ASTM_SPECIFICATION.search(text):
        found = _ASTM_GRADE.search(astm["rest"])
        grade = found[1].upper() if found else ""
        strengths = specified_strengths(f"A{astm['number']}", grade, round_hss=round_tube)
        return SteelStrengths(*strengths) if strengths else SteelStrengths()
    if european := _EUROPEAN_GRADE.findall(text):
        fy_in_mpa = min(map(int, european))
        return SteelStrengths(fy_in_mpa * _MPA, _EUROPEAN_FU[fy_in_mpa] * _MPA)
    return SteelStrengths(fy=_first_stress(text, _YIELD_STRESSES))


def _cylinder_strength(text: str) -> float | None:
    """The strength in a concrete's plain name. A lone number such as C30 may be a cube strength, and gives none."""
    return _first_stress(_THOUSANDS_SEPARATOR.sub("", text), _CYLINDER_STRENGTHS)


def _first_stress(text: str, patterns: tuple[tuple[re.Pattern[str], float], ...]) -> float | None:
    """The lowest stress that the first matching pattern finds, in Pa."""
    for pattern, unit in patterns:
        if found := pattern.findall(_OTHER_STRENGTH.sub("", text)):
            return min(map(float, found)) * unit
    return None
