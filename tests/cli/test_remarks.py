"""Shortened warnings keep what is wrong."""

from thermo_core.cli.remarks import shortened


def characters(*texts):
    return sum(map(len, texts))


def test_a_list_is_abridged_but_no_clause_in_it():
    acids, bases = (" or ".join(f"{kind} {letter}" for letter in "abcdefghij") for kind in ("acid", "base"))
    (text,) = shortened([f"Warning: {acids} reacts with {bases}, and the heat is missing."], 200, characters)
    assert text == (
        "Warning: acid a or acid b or acid c or 6 others or acid j reacts with "
        "base a or base b or base c or 6 others or base j, and the heat is missing."
    )


def test_advice_goes_before_any_statement_of_a_fault():
    warning = "Warning: Cp is rough. Check it against your own measurements. The density is too low. Choose cpa."
    assert shortened([warning], 70, characters) == ["Warning: Cp is rough. The density is too low. [...]"]


def test_numbers_in_names_are_not_joined():
    warnings = [f"Warning: {name} is estimated." for name in ("1-butanol", "2-butanol", "C7+", "C10+", "S-1", "S-2")]
    assert shortened(warnings, 1000, characters) == warnings
