"""The atoms and bonds of a SMILES string. Stereochemistry, isotopes and hydrogens in brackets are passed over."""

import re
from dataclasses import dataclass, field

AROMATIC = 1.5
ORDERS = {"-": 1.0, "=": 2.0, "#": 3.0, ":": AROMATIC, "/": 1.0, "\\": 1.0, ".": 0.0}
TOKEN = re.compile(r"\[\d*(?P<bracketed>[A-Za-z][a-z]?)(?P<rest>[^\]]*)\]|(?P<plain>Cl|Br|[BCNOPSFIbcnops])|%\d\d|.")


@dataclass(eq=False)
class Atom:
    """An atom other than hydrogen, with its bonds. Made by `read_smiles`."""

    element: str
    """Its symbol, such as "C" or "Cl"."""
    is_charged: bool = False
    """Whether it carries a charge."""
    is_aromatic: bool = False
    """Whether the string writes it in lower case. In a ring of alternating bonds it has a double bond instead."""
    bonds: "dict[Atom, float]" = field(default_factory=dict, repr=False)
    """The order of the bond to each neighbour other than hydrogen. That of an aromatic bond is 1.5."""

    def neighbours(self, *elements: str, order: float = 1.0) -> "list[Atom]":
        """The atoms of these elements that a bond of this order joins it to."""
        return [atom for atom, each in self.bonds.items() if each == order and atom.element in elements]


def is_saturated(atom: Atom) -> bool:
    return all(order == 1.0 for order in atom.bonds.values())


def is_carbonyl(atom: Atom) -> bool:
    return atom.element == "C" and bool(atom.neighbours("O", order=2.0))


def has_hydroxyl(atom: Atom) -> bool:
    return any(len(oxygen.bonds) == 1 and not oxygen.is_charged for oxygen in atom.neighbours("O"))


def read_smiles(smiles: str) -> list[Atom]:
    """The atoms of a SMILES string, other than hydrogen. A string that is not well formed gives none."""
    atoms: list[Atom] = []
    branches: list[Atom] = []
    rings: dict[str, tuple[Atom, float | None]] = {}
    order: float | None = None
    last: Atom | None = None
    for match in TOKEN.finditer(smiles):
        token, symbol = match[0], match["bracketed"] or match["plain"]
        if symbol:
            atom = Atom(symbol.capitalize(), bool(re.search("[+-]", match["rest"] or "")), symbol.islower())
            if last:
                _join(last, atom, order)
            atoms.append(atom)
            last, order = atom, None
        elif token in ORDERS:
            order = ORDERS[token]
        elif token == "(" and last:
            branches.append(last)
        elif token == ")" and branches:
            last = branches.pop()
        elif token.lstrip("%").isdecimal() and last:
            if token in rings:
                first, first_order = rings.pop(token)
                _join(first, last, order or first_order)
            else:
                rings[token] = (last, order)
            order = None
        else:
            return []
    return [] if branches or rings else [atom for atom in atoms if atom.element != "H"]


def _join(first: Atom, second: Atom, order: float | None) -> None:
    if order is None:
        order = AROMATIC if first.is_aromatic and second.is_aromatic else 1.0
    if order and "H" not in (first.element, second.element):
        first.bonds[second] = second.bonds[first] = order
