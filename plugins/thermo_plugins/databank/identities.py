"""What the identifier files of `chemicals` say of a compound."""

from typing import NamedTuple

from thermo_plugins.databank import constants

# Curated files first. A line is: PubChem id, CAS, formula, molar mass, SMILES, InChI, InChI key, and the names.
CURATED = tuple(
    f"chemicals/Identifiers/{name}.tsv"
    for name in ("Inorganic db", "chemical identifiers example user db", "chemical identifiers pubchem small")
)
FILES = (*CURATED, "chemicals/Identifiers/chemical identifiers pubchem large.tsv")


class Identity(NamedTuple):
    cas: str
    name: str
    formula: str
    molar_mass: float  # 0 if it is not known
    inchi_key: str = ""
    main_names: tuple[str, ...] = ()
    synonyms: tuple[str, ...] = ()
    structure: str = ""  # as SMILES, in which a dot parts molecules or ions
    is_spelt: bool = False  # whether the formula was read from the name
    is_synonym: bool = False  # whether only the loose list of synonyms led to it

    @property
    def is_tabulated(self) -> bool:
        """Whether it has published critical constants."""
        return constants.is_tabulated(self.cas)
