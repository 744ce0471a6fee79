"""A compound's groups in E-PPR78, from its formula or its structure. The names are those of `thermo`'s table."""

from collections import Counter
from collections.abc import Iterator

from thermo_core import Compound
from thermo_core.plugin import Atom, read_smiles

WHOLE_BY_FORMULA = {name: name for name in ("CH4", "C2H6", "C2H4", "C2H2", "C2F6", "CO2", "CO", "COS", "H2S", "H2")}
WHOLE_BY_FORMULA |= {name: name for name in ("N2", "O2", "He", "Ar", "NO", "N2O", "NH3", "SO2")}
WHOLE_BY_FORMULA |= {"H3N": "NH3", "O2S": "SO2"}
WHOLE_BY_CAS = {"75-37-6": "C2H4F2", "811-97-2": "C2H2F4"}  # R152a and R134a; their isomers are no groups
BY_HYDROGENS = ("C", "CH", "CH2", "CH3")


def _six_rings(path: tuple[Atom, ...]) -> Iterator[frozenset[Atom]]:
    """The six-membered rings that go on from this path."""
    for atom in path[-1].bonds:
        if len(path) == 6 and atom is path[0]:
            yield frozenset(path)
        elif len(path) < 6 and atom not in path:
            yield from _six_rings((*path, atom))


def _is_in_ring(atom: Atom) -> bool:
    for start in atom.bonds:
        seen, edge = {atom, start}, [start]
        while edge:
            for other in edge.pop().bonds:
                if other not in seen:
                    if other in atom.bonds:
                        return True
                    seen.add(other)
                    edge.append(other)
    return False


def _benzene_rings(atom: Atom) -> int:
    """In how many it is, whether the structure is written with aromatic atoms or with alternating bonds."""

    def is_planar(each: Atom) -> bool:
        return each.is_aromatic or any(map(_is_in_ring, each.neighbours("C", order=2.0)))

    return sum(all(map(is_planar, ring)) for ring in set(_six_rings((atom,))))


def _of_carbon(atom: Atom) -> str | None:
    fluorines, is_cyclic = len(atom.neighbours("F")), _is_in_ring(atom)
    hydrogens = 4 - round(sum(atom.bonds.values()))
    is_double = bool(atom.neighbours("C", order=2.0))
    if rings := _benzene_rings(atom):
        if fluorines:
            return None
        if rings > 1:
            return "Cfused_aromatic"
        return "CHaro" if len(atom.bonds) == 2 else "Caro"
    if atom.is_aromatic or hydrogens < 0:
        return None
    if fluorines:
        if hydrogens or is_cyclic:
            return None
        return "CF2CFdouble" if is_double else {2: "CF2", 3: "CF3"}.get(fluorines)
    if partners := atom.neighbours("C", order=3.0):
        return "HC≡C" if 1 in (len(atom.bonds), len(partners[0].bonds)) else "C≡C"
    if is_double and is_cyclic:
        return "CHCcycloalkenic"
    if is_double:
        return "CH2CHalkenic" if hydrogens else "Calkenic"
    if is_cyclic:
        return "CH2cyclic" if hydrogens == 2 else "CHcyclic"
    return BY_HYDROGENS[hydrogens] if hydrogens < 4 else "CH4"


def groups_of(compound: Compound) -> dict[str, float]:
    """The count of each group; none if they do not cover the molecule. Water is left out: see docs/models/cubics.md."""
    if whole := WHOLE_BY_CAS.get(compound.cas or "") or WHOLE_BY_FORMULA.get(compound.formula or ""):
        return {whole: 1.0}
    counts: Counter[str] = Counter()
    for atom in read_smiles(compound.smiles or ""):
        is_end = len(atom.bonds) == len(atom.neighbours("C")) == 1
        if atom.element == "F" and is_end:
            continue
        group = None
        if atom.element == "C":
            group = _of_carbon(atom)
        elif atom.element == "S" and is_end:
            group = "SH"
        if group is None or atom.is_charged:
            return {}
        counts[group] += 1
    # A triple bond is one group, which each of its two carbons has counted.
    return {group: count / 2.0 if "≡" in group else float(count) for group, count in counts.items()}
