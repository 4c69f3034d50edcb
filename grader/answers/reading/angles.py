"""Trigonometry, and how to tell whether its angles are in degrees or radians.

An answer may be sent before its echo is seen, so a unit is taken only when the other is absurd.
"""

import math
import re
from typing import Literal

from grader.answers.reading.characters import UnreadableError

AngleUnit = Literal["degrees", "radians"]

PI = r"π|\\?(?i:pi)(?![^\W\dx])"
DEGREES = r"°|(?i:deg(?:ree)?s?)\b"
RADIANS = r"(?i:rad(?:ian)?s?)\b"
# Its groups are the prefix of an inverse, the name, and a power. `tan-1(x)` has lost its `^`.
FUNCTION = (
    r"\\?(?i:(a|arc ?|inv ?)?(sin|sen|cosec|cos|tan|tg|cot|ctg|sec|csc))"
    r"( ?\^ ?(?:(?:-1|2)(?!\d)|[({](?:-1|2)[)}])| ?-1(?= ?\())?(?= ?(?:[(\[{√π]|pi|sqrt|[.,]?\d))"
)

_SYNONYMS = {"sen": "sin", "tg": "tan", "ctg": "cot", "cosec": "csc"}
_RECIPROCALS = {"csc": "sin", "sec": "cos", "cot": "tan"}
_INVERSES = {"sin": math.asin, "cos": math.acos, "tan": math.atan}
_RIGHT_ANGLES = r"(?<![\d.,])(?:90|180|270|360) ?[-+]|[-+] ?(?:90|180|270|360)(?![\d.,])"
_ROUND_OFF = 1e-14


def ratio(name: str, angle: float, unit: AngleUnit) -> float:
    """The sine, cosine or other ratio of an angle. That of a right angle is exact."""
    name = _SYNONYMS.get(name, name)
    if name in _RECIPROCALS and name != "cot":
        return 1 / ratio(_RECIPROCALS[name], angle, unit)
    radians = math.radians(angle % 360) if unit == "degrees" else angle
    sin, cos = (x if abs(x) > _ROUND_OFF else 0.0 for x in (math.sin(radians), math.cos(radians)))
    above, below = {"sin": (sin, 1), "cos": (cos, 1), "tan": (sin, cos), "cot": (cos, sin)}[name]
    return above / below


def inverse(name: str, value: float, unit: AngleUnit) -> float:
    """The angle that has this ratio."""
    name = _SYNONYMS.get(name, name)
    if name == "cot" and value < 0:
        raise UnreadableError("Books differ on this inverse cotangent. Use atan.")
    if name in _RECIPROCALS:
        name, value = _RECIPROCALS[name], 1 / value
    if name != "tan" and abs(value) > 1:
        raise UnreadableError("No angle has a sine or cosine that is larger than 1.")
    angle = _INVERSES[name](value)
    return math.degrees(angle) if unit == "degrees" else angle


def unit_of_argument(text: str) -> AngleUnit | None:
    """The unit that an angle's own text shows, as in `60°`, `pi/3` or `90 - atan(2)`."""
    text = re.sub(rf"/ ?(?:{PI})", "°", text)  # as in 0.5*180/pi
    degrees, radians = re.search(DEGREES, text), re.search(f"{RADIANS}|{PI}", text)
    if degrees and radians:
        raise UnreadableError("Give each angle in degrees or in radians, not in both.")
    if radians:
        return "radians"
    return "degrees" if degrees or re.search(_RIGHT_ANGLES, text) else None


def unit_by_size(text: str, angle: float, shown: AngleUnit | None) -> AngleUnit | None:
    """No one means more than a whole turn in radians, unless they write `rad`."""
    if abs(angle) <= 2 * math.pi or re.search(f"{RADIANS}|{FUNCTION}", text):
        return shown
    return None if shown == "radians" else "degrees"


def unit_of_inverses(text: str, unit: str) -> AngleUnit | None:
    """The unit that inverse functions give, in an answer whose own unit is `unit`."""
    converted = re.search(rf"{PI}|57[.,][23]|3[.,]14|1[.,]57|0[.,]017", text)
    if re.fullmatch(DEGREES, unit):
        if re.search(rf"180 ?/ ?(?:{PI})", text):
            return "radians"
        return None if converted else "degrees"
    if re.fullmatch(RADIANS, unit):
        if re.search(rf"(?:{PI}) ?/ ?180", text):
            return "degrees"
        return None if converted or re.search(_RIGHT_ANGLES, text) else "radians"
    return None
