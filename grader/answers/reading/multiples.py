"""A number that is asked as a multiple of 1/EI, or of 1/EA."""

import math
import re

from grader.answers.reading.algebra import read_formula
from grader.answers.reading.characters import UnreadableError, normalise
from grader.answers.reading.numbers import MAX_NUMBER_LENGTH, Reading, read_number
from grader.answers.reading.senses import Sense
from grader.answers.verdict import DecimalMark

# In many fonts, a capital i looks like a small L or a 1. But `2E1` is a number.
_LIKE_EI = re.compile(r"(?i)(?:(?<![a-z])E ?[*·]? ?[l|]|(?<![a-z\d.,])E1)(?![a-z\d])")


def read_multiple(
    typed: str, over: str, unit: str, mark: DecimalMark | None, sign: Sense | None
) -> Reading | None:
    """The number above the line, which is in `unit`. None if the text does not name `over`."""
    name = rf"(?<![A-Za-z])(?:{over[0]} ?[*·]? ?{over[1]}|{over[::-1]})(?![A-Za-z])"
    text = normalise(typed[: MAX_NUMBER_LENGTH + 1])
    label, equals, last = text.rpartition("=")
    if over == "EI":
        if re.search(r"/[ (]*[\d.,]+[Ee]1(?!\d)", last):
            raise UnreadableError("“E1” could be EI or a power of ten. Write EI, or use 10^1.")
        last = _LIKE_EI.sub(over, last)
    if len(typed) > MAX_NUMBER_LENGTH or not re.search(name, last, re.IGNORECASE):
        return None
    plain = re.sub(rf" ?/ ?(?:{name}|\( ?{name} ?\))", " ", last, count=1, flags=re.IGNORECASE)
    # In `3 + 4/EI`, only the 4 is divided.
    is_once = not re.search(name, plain, re.IGNORECASE)
    if is_once and not re.search(r"[\d)] ?[-+]", re.sub(r"\(.*\)|\d[eE][-+]", "(", plain)):
        return read_number(label + equals + plain.strip(), unit, mark, sign)
    formula = read_formula(last, tuple(over), mark).formula
    value = formula.at(dict.fromkeys(over, 1.0))
    if not math.isclose(6 * formula.at({over[0]: 2.0, over[1]: 3.0}), value):
        raise UnreadableError(f"Give a number, or a number over {over}, such as 120/{over}.")
    return Reading(value)
