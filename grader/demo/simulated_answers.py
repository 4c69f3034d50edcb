"""What a simulated student types: the key, a mistake that the type names, or one of their own."""

import re
from collections.abc import Iterator, Sequence
from random import Random

from grader import answers
from grader.answers import Part
from grader.answers.kinds.number.part import NumberPart

MOST_ROUNDS = 4

_GIVES_UP = 0.2
_MOST_CHANGES = 4
_NUMBER_OR_SIGN = re.compile(r"(?<![\w.])(?!0(?!\.))\d+(?:\.\d+)?| [-+] ")
_OTHER_SIGN = {" + ": " - ", " - ": " + "}


def _wrong_number(chance: Random, part: NumberPart) -> str:
    named = [each.value for each in part.mistakes if not isinstance(each.value, str)]
    roll, size = chance.random(), part.key or part.scale or 1.0
    halved = Random(part.name).random() < 0.3  # A class shares a mistake on only some parts.
    if named and roll < (0.3 if halved else 0.7):
        value = named[0] if chance.random() < 0.6 else chance.choice(named)
    elif halved and roll < 0.8:
        value = size / 2
    elif 0.8 < roll < 0.88:
        value = size * chance.choice((-1, -1, -1, 1000, 1.02))
    else:
        value = size * chance.uniform(0.6, 1.9)
    return f"{value:.4g}"


def _wrong(chance: Random, part: Part) -> str:
    if isinstance(part, NumberPart):
        return _wrong_number(chance, part)
    kind = answers.kind_of(part)
    named = [text for *_, text in kind.mistaken_answers()]
    if named and chance.random() < 0.6:
        return chance.choice(named)
    if choices := kind.outline().get("choices"):
        return str(chance.choice(list(choices)))
    return _miscopied(chance, part) or (chance.choice(named) if named else kind.key_text())


def _miscopied(chance: Random, part: Part) -> str | None:
    """The key with one number halved or doubled, or one sign changed, if that is marked wrong."""
    key = answers.key_text(part)
    pieces = list(_NUMBER_OR_SIGN.finditer(key))
    for piece in chance.sample(pieces, min(len(pieces), _MOST_CHANGES)):
        other = _OTHER_SIGN.get(piece[0]) or f"{float(piece[0]) * chance.choice((0.5, 2)):.4g}"
        text = key[: piece.start()] + other + key[piece.end() :]
        verdicts = answers.check_parts([part], {part.name: text}, answers.Rules())
        if verdicts[part.name].status == "incorrect":
            return text
    return None


def rounds(
    chance: Random, parts: Sequence[Part], skill: float, *, feedback: bool
) -> Iterator[dict[str, str]]:
    """The answers of each submission. Later parts are harder, and feedback brings them back."""
    odds = {part.name: skill ** (0.5 + index / len(parts)) for index, part in enumerate(parts)}
    left = list(parts)
    for earlier in range(MOST_ROUNDS if feedback else 1):
        wrong = [part for part in left if chance.random() > odds[part.name] * 0.8**earlier]
        yield {
            part.name: _wrong(chance, part) if part in wrong else answers.key_text(part)
            for part in left
        }
        left = wrong
        if not left or chance.random() < _GIVES_UP:
            return
