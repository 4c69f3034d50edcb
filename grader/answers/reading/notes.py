"""Words around an answer that leave its value as it is.

Only known words are dropped. Any other may change the meaning, as `(in thousands)` does.
"""

import re
from collections.abc import Sequence

from grader.answers.reading.characters import UnreadableError, quoted

_PLACE = r"(?:(?:the )?(?:support|point|joint|node|end|section|pin) )?"
_FIGURES = r"\d ?(?:s\.? ?f|d\.? ?p|sig(?:nificant|\.)? ?fig(?:ure)?s?|decimals?(?: places?)?)"
_NOTES = [
    r"approx(?:imately|imate)?|about|roughly|exact(?:ly)?|(?:final )?ans(?:wer)?|i think|checked",
    rf"rounded(?: off| up| down)?(?: to {_FIGURES})?|(?:correct )?to {_FIGURES}",
    rf"(?<=[ (\[]){_FIGURES}",
    r"max(?:imum)?|minimum|reaction|shear(?: force)?|bending moment|deflection",
    r"(?:by|from|using|due to) (?:the )?(?:symmetry|equilibrium|inspection|statics|superposition"
    r"|calculator|virtual work|method of (?:joints|sections)|moments about [a-z])",
    rf"at {_PLACE}(?:[a-z](?:_?\d)?|(?:the )?(?:mid-? ?span|middle|cent(?:re|er)|tip|free end))",
]
_NOTE = rf"(?:{'|'.join(_NOTES)})\.?"
_AT_END = re.compile(
    rf"(?i)(?<=[^ ,;])[ ,;]*(?:[(\[] ?{_NOTE} ?[)\]]|(?<=[ ,;]){_NOTE})$"
    r"|(?<=[^ ,;]) ?[,;?✓✔✅]$|(?<=[^ ,;.])\.$"
)
_AT_START = re.compile(
    r"(?i)^(?:∴|at(?= \d)|(?:so|therefore|hence|i (?:got|get|think)|it is)\b[,:]?"
    r"|(?:(?:the|my) )?answer is:?|(?-i:\(?[abd-h]\))) ?"
)
_FROM = re.compile(
    rf"(?i),? ?[(\[]?(?<![a-z])(?:measured |away )?(from|(?:to the )?right of) {_PLACE}"
    r"([^\W\d][\w {}-]*?) ?[)\]]?$"
)


def without_notes(text: str) -> str:
    """The text without its remarks and its closing punctuation."""
    while (shorter := _AT_END.sub("", text)) != text:
        text = shorter
    return _AT_START.sub("", text)


def without_origin(text: str, origins: Sequence[str]) -> str:
    """The text without a closing `from A`, if the part measures from there. Else it is refused."""
    found = _FROM.search(text)
    if not found:
        return text
    known = set(map(_place, origins))
    if _place(found[2]) in known and (found[1].lower() == "from" or "left" in known):
        return text[: found.start()]
    words = quoted(found[0].strip(" ,()[]"))
    if origins:
        raise UnreadableError(f"You wrote {words}. Give the distance from {origins[0]}.")
    raise UnreadableError(f"Leave out {words}. Give the value as the question defines it.")


def _place(name: str) -> str:
    """One spelling for `L_0` and `L0`, and for `the left-hand end` and `left`."""
    return re.sub(r"\b(?:the|hand|end|side|support)\b|[\W_]", "", name.lower())
