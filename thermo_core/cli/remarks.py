"""Saying a command's warnings in fewer lines, with as little loss as there is room for."""

import re
from collections import Counter
from collections.abc import Callable

ERROR = "Error: "
KINDS = ("Warning: ", "Note: ", ERROR)
NUMBER = r"(?<![\w.,+/#-])(-?\d+(?:\.\d+)?(?:e[-+]?\d+)?)(?![\w+-]|[.,]\d)"
"""A number that stands by itself, and so is no part of a name such as C7+ or 1,3-butadiene."""
WORD = r"(?!or )[^\s()]*[^\s(),.:;]"
NAME = rf"{WORD}(?: {WORD}){{0,2}}(?: \([^()]*\))?"
"""An item of a list: up to three words, which is too few for a clause, and perhaps a remark in brackets."""
FAULT = r"\d|\b(?:too|off|may|false|wrong|missing|no|not|only|estimated?|unchecked|unsafe)\b"
"""What marks a sentence that tells of a fault or gives a figure, as against one that only gives advice."""
NAMES_KEPT, FEWEST_LEFT_OUT = 2, 3


def shortened(remarks: list[str], room: int, height: Callable[..., int]) -> list[str]:
    """The remarks in at most `room` lines, as `height` counts them. Each step is taken only if it is needed.

    Remarks that say the same are always joined. Then long lists of names are abridged. Then warnings lose their
    advice, and keep the sentences that say what is wrong. Only then are whole warnings left out, the last ones first.
    """
    remarks = _joined_by_subject(_joined_by_numbers(remarks))
    if height(*remarks) > room // 2:  # a list of names is worth less than the rows of the result
        remarks = [_with_short_lists(each) for each in remarks]
    excess = height(*remarks) - room
    for k in reversed(range(len(remarks))):
        if excess > 0 and not remarks[k].startswith(ERROR):
            cut = _without_advice(remarks[k])
            excess -= height(remarks[k]) - height(cut)
            remarks[k] = cut
    if excess <= 0:
        return remarks
    remarks.sort(key=lambda each: (not each.startswith(ERROR), each.startswith("Note: ")))
    count = 1
    while count < len(remarks) and height(*remarks[: count + 1]) < room:
        count += 1
    if count == len(remarks):
        return remarks
    kinds = Counter(each.partition(":")[0].lower() for each in remarks[count:])
    counts = ", ".join(f"{number} more {kind}{'s' if number > 1 else ''}" for kind, number in kinds.items())
    return [*remarks[:count], f"Warning: There is no room for {counts}. Read them all with --all."]


def _without_advice(remark: str) -> str:
    """The first sentence, and each later one that says how a result is wrong."""
    first, *others = re.split(r"(?<=\.) (?=[A-Z])", remark)
    kept = [each for each in others if re.search(FAULT, each)]
    return " ".join([first, *kept, "[...]"]) if len(kept) < len(others) else remark


def _joined_by_numbers(remarks: list[str]) -> list[str]:
    """Remarks that differ only in their numbers become one, with the range of each number."""
    groups: dict[tuple[str, ...], list[list[str]]] = {}
    for remark in remarks:
        pieces = re.split(NUMBER, remark)
        groups.setdefault(tuple(pieces[::2]), []).append(pieces[1::2])
    joined = []
    for words, numbers in groups.items():
        ends = [dict.fromkeys((min(each, key=float), max(each, key=float))) for each in zip(*numbers, strict=True)]
        text = "".join(word + " to ".join(span) for word, span in zip(words, [*ends, {}], strict=True))
        joined.append(text if len(numbers) == 1 else text.replace(": ", f": ({len(numbers)} times) ", 1))
    return joined


def _joined_by_subject(remarks: list[str]) -> list[str]:
    """Remarks of the form `Warning: SUBJECT: TEXT` that have the same text become one, with a list of subjects."""
    groups: dict[tuple[str, str], list[str]] = {}
    for remark in remarks:
        kind, _, rest = remark.partition(": ")
        subject, _, text = rest.partition(": ")
        if text:
            groups.setdefault((kind, text), []).append(subject)
        else:
            groups[kind, rest] = []
    return [": ".join(filter(None, (kind, ", ".join(subjects), text))) for (kind, text), subjects in groups.items()]


def _with_short_lists(remark: str) -> str:
    """A long list keeps its first names and its last one, and counts the others."""

    def abridged(found: re.Match[str]) -> str:
        separator = found[1]
        names = re.findall(rf"{separator}({NAME})(?={separator}|$)", found[0])
        return separator.join(["", *names[:NAMES_KEPT], f"{len(names) - NAMES_KEPT} others"])

    return re.sub(rf"(?=(, | or ))(?:\1{NAME}(?=\1)){{{NAMES_KEPT + FEWEST_LEFT_OUT},}}", abridged, remark)
