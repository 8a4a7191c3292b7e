"""The record by which a number explains itself. Reports print it and never recompute."""

from dataclasses import dataclass
from functools import lru_cache

from bimlateral.units import Quantity


@dataclass(frozen=True, slots=True)
class Term:
    """One line of a calculation: an input, or a value worked out from the lines before it."""

    symbol: str
    """As the standard writes it, with `_` before a subscript: `F_cr`, `φP_n`."""
    value: float
    quantity: Quantity = "number"
    formula: str = ""
    """Empty for an input. Earlier symbols stand in braces so that values can be put in: `0.9 × {F_y} × {Z_x}`."""
    note: str = ""
    """What the term is, or the equation or table that it comes from."""
    us_units: bool = False
    """The formula is empirical, and holds only with its values in US units."""


@dataclass(frozen=True, slots=True)
class Calculation:
    """A value in SI, the clause that gave it, and its working. `calculation["F_cr"]` is a term's value."""

    title: str
    value: float
    quantity: Quantity
    clause: str
    """The standard, its edition and the provision that governed."""
    terms: tuple[Term, ...] = ()
    governs: str = ""
    """The limit state or bound that set the value, where there was a choice."""

    def __getitem__(self, symbol: str) -> float:
        for term in reversed(self.terms):
            if term.symbol == symbol:
                return term.value
        raise KeyError(f"{self.title} has no term {symbol!r}; it has {', '.join(t.symbol for t in self.terms)}")


_shared_term = lru_cache(maxsize=4096)(Term)
"""Like members record mostly the same terms, so each of those is made and held once."""


class Working:
    """Collects the terms of a calculation while it is carried out."""

    def __init__(self) -> None:
        self.terms: list[Term] = []

    def __call__(
        self,
        symbol: str,
        value: float,
        quantity: Quantity = "number",
        formula: str = "",
        note: str = "",
        *,
        us_units: bool = False,
    ) -> float:
        """Record a term and hand its value back."""
        value = float(value)
        # Adding zero turns −0.0 into 0.0. A cache cannot tell them apart, and would give whichever came first.
        self.terms.append(_shared_term(symbol, value + 0.0, quantity, formula, note, us_units))
        return value

    def include(self, calculation: Calculation) -> float:
        """Take over the working of another calculation and hand its value back."""
        symbols = {term.symbol for term in self.terms}
        for term in calculation.terms:
            if term.symbol not in symbols or term not in self.terms:
                self.terms.append(term)
                symbols.add(term.symbol)
        return calculation.value

    def result(self, title: str, clause: str, governs: str = "") -> Calculation:
        """The finished calculation, whose value is the last term recorded."""
        last = self.terms[-1]
        return Calculation(title, last.value, last.quantity, clause, tuple(self.terms), governs=governs)
