"""A closed form as a textbook has it, in text that `grader.check_formula` reads."""

import math
from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator, Sequence
from itertools import combinations, product

from grader_structures.closed_forms.constants import constant, fraction
from grader_structures.closed_forms.fitting import Form, Polynomial
from grader_structures.closed_forms.points import Points

_Powers = tuple[int, ...]


class Writer:
    """Each load has its own fraction, in which the `lengths` are gathered and factorised.

    A factor may also be one of them, plus or minus one of the `fixed` lengths.
    """

    def __init__(self, points: Points, lengths: Collection[str], fixed: Sequence[float]) -> None:
        self._fixed = fixed
        self._names, self._first = list(points.names), (*points.first, 1.0)
        self._lengths = [n for n, name in enumerate(self._names) if name in lengths]
        others = [n for n in range(len(self._names)) if n not in self._lengths]
        self._order = [*others, *self._lengths, len(self._names)]

    def text(self, *forms: Form) -> str:
        """Several forms are the coefficients of a polynomial in x, with its constant first."""
        return _sum(term for power, form in enumerate(forms) for term in self._terms(form, power))

    def _terms(self, form: Form, power_of_x: int) -> Iterator[str]:
        names = [*self._names, form.root]
        apart = [
            n
            for n in range(len(self._names))
            if n not in self._lengths and not any(term[n] for term in form.bottom)
        ]
        groups: dict[_Powers, Polynomial] = defaultdict(dict)
        for term, size in form.top.items():
            groups[tuple(term[n] for n in apart)][term] = size
        for _, group in sorted(groups.items(), reverse=True):
            size, powers, above = self._factorised(group, names)
            divisor, lowered, below = self._factorised(form.bottom, names)
            for shared in set(above) & set(below):
                count = min(above.count(shared), below.count(shared))
                for factors in (above, below) * count:
                    factors.remove(shared)
            net = [a - b for a, b in zip(powers, lowered, strict=True)]
            top = [*self._product(net, names), *_powers(above), *_powers(["x"] * power_of_x)]
            bottom = [*self._product([-n for n in net], names), *_powers(below)]
            is_a_number = not any(n > 0 for n in net) and not above
            over, under = constant(abs(size / divisor), decimal=is_a_number)
            text, bottom = "*".join([*over, *top]) or "1", [*under, *bottom]
            if bottom:
                text += f"/({'*'.join(bottom)})" if bottom[1:] else f"/{bottom[0]}"
            yield f"-{text}" if size / divisor < 0 else text

    def _factorised(
        self, polynomial: Polynomial, names: Sequence[str]
    ) -> tuple[float, _Powers, list[str]]:
        """A number, the powers of the symbols, and brackets that are positive as a rule."""
        common = tuple(map(min, zip(*polynomial, strict=True)))
        rest = {_shifted(term, common, -1): size for term, size in polynomial.items()}
        factors = []
        for factor in self._binomials() if len(rest) > 2 else ():
            while len(rest) > 2 and (quotient := _divided(rest, factor)):
                rest = quotient
                factors.append(factor)
        size, brackets = 1.0, []
        for factor in (*factors, rest):
            scale = self.scale(factor)
            size *= scale
            if len(factor) > 1:
                terms = sorted(factor.items(), reverse=True)
                if terms[0][1] * scale < 0:
                    terms.reverse()
                    terms.sort(key=lambda each: each[1] * scale < 0)
                written = (self._term(s / scale, term, names) for term, s in terms)
                brackets.append(f"({_sum(written)})")
        return size, common, brackets

    def _binomials(self) -> Iterator[Polynomial]:
        def alone(index: int) -> _Powers:
            return tuple(int(n == index) for n in range(len(self._first)))

        pairs = combinations(self._lengths, 2)
        for (a, b), ratio in product(pairs, (-1, 1, -2, 2, -0.5, 0.5)):
            yield {alone(a): 1.0, alone(b): ratio}
        for a, size, sign in product(self._lengths, self._fixed, (-1, 1)):
            yield {alone(a): 1.0, (0,) * len(self._first): sign * size}

    def scale(self, polynomial: Polynomial) -> float:
        """What to divide by, to leave whole numbers and a positive value."""
        least = min(map(abs, polynomial.values()))
        ratios = [fraction(size / least) for size in polynomial.values()]
        whole = math.lcm(*(ratio.denominator for ratio in ratios if ratio))
        values = (s * math.prod(map(pow, self._first, term)) for term, s in polynomial.items())
        return math.copysign(least / (whole if whole <= 1000 else 1), sum(values))

    def _term(self, size: float, powers: _Powers, names: Sequence[str]) -> str:
        over, under = constant(abs(size))
        if under:
            over = [f"{abs(size):.8g}"]
        text = "*".join([*over, *self._product(powers, names)]) or "1"
        return f"-{text}" if size < 0 else text

    def _product(self, powers: Sequence[int], names: Sequence[str]) -> list[str]:
        return _powers([names[n] for n in self._order for _ in range(powers[n])])


def _sum(terms: Iterable[str]) -> str:
    return " + ".join(terms).replace("+ -", "- ") or "0"


def _powers(factors: Sequence[str]) -> list[str]:
    counts = {factor: factors.count(factor) for factor in factors}
    return [factor if count == 1 else f"{factor}^{count}" for factor, count in counts.items()]


def _shifted(term: _Powers, by: _Powers, sign: int = 1) -> _Powers:
    return tuple(a + sign * b for a, b in zip(term, by, strict=True))


def _divided(polynomial: Polynomial, factor: Polynomial) -> Polynomial | None:
    """None if it leaves a remainder. The factor's leading term has the coefficient 1."""
    rest, quotient, leading = dict(polynomial), {}, max(factor)
    while rest:
        term, size = max(rest.items())
        if min(lowered := _shifted(term, leading, -1)) < 0:
            return None
        quotient[lowered] = size
        for own, share in factor.items():
            there = _shifted(lowered, own)
            rest[there] = rest.get(there, 0.0) - share * size
            if abs(rest[there]) < 1e-7 * abs(size):
                del rest[there]
    return quotient
