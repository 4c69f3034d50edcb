"""A piece of hand working, and the notation that all the methods share."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field, replace

from grader import Step
from grader_structures.mechanics import Analysis, Dof, Effect, Find, NodeEffect, Structure
from grader_structures.mechanics.model import needs_section
from grader_structures.methods import labels, naming
from grader_structures.methods.free_bodies import Term
from grader_structures.methods.free_body_steps import wrapped, written
from grader_structures.methods.notation import Units, display, paragraphs, tex
from grader_structures.report.wording import capitalised

_LETTERS = {"axial": "N", "shear": "V", "moment": "M", "deflection": r"\delta"}


@dataclass
class Working:
    """`values` has each result that the steps reach, whether it was asked or met on the way."""

    steps: list[Step] = field(default_factory=list)
    values: dict[Find, float] = field(default_factory=dict)

    def add(self, title: str, *texts: str, figure: str | None = None) -> None:
        self.steps.append(Step(title=title, text=paragraphs(*texts), figure=figure))

    def agrees(self, analysis: Analysis) -> bool:
        round_off = 1e-9 * max(map(abs, self.values.values()), default=0.0) + 1e-12
        return bool(self.values) and all(
            abs(analysis.result(find).value - value) <= 1e-6 * abs(value) + round_off
            for find, value in self.values.items()
        )


def units_of(structure: Structure) -> Units:
    return Units(structure.units.force, structure.units.length, structure.units.length, 1)


def standing_finds(structure: Structure) -> Iterator[Find]:
    """What is asked under the standing loads, and what those add to an extreme at a section."""
    found: dict[Find, None] = {}
    for find in structure.effects.values():
        if find.is_standing:
            found[replace(find, with_loads=False)] = None
        elif find.with_loads and not needs_section(find.effect):
            found[Find(find.effect)] = None
    return iter(found if structure.loads else ())


def title(structure: Structure, find: Find) -> str:
    return naming.escaped(capitalised(labels.question(structure, find)))


def subscripted(letter: str, name: str) -> str:
    return f"{letter}_{{{name}}}" if len(name) == 1 else rf"{letter}_\text{{{name}}}"


def reaction_symbol(node: str, dof: Dof) -> str:
    return subscripted({"x": "H", "rz": "M"}.get(dof, "R"), node)


def symbol(structure: Structure, effect: Effect) -> str:
    if isinstance(effect, NodeEffect):
        return reaction_symbol(effect.node, effect.dof)
    letter = naming.sections(structure).get((effect.member, effect.at or 0.0))
    return subscripted(_LETTERS[effect.quantity], letter) if letter else _LETTERS[effect.quantity]


def total(terms: Iterable[Term]) -> float:
    """Exactly zero where the terms cancel."""
    products = [term.product for term in terms]
    return sum(products) if abs(sum(products)) > 1e-11 * sum(map(abs, products)) else 0.0


def effect_summed(structure: Structure, effect: Effect, terms: Iterable[Term]) -> str:
    """A reaction, or a force or moment at a section, as a sum."""
    units = units_of(structure)
    turns = effect.dof == "rz" if isinstance(effect, NodeEffect) else effect.quantity == "moment"
    return summed(symbol(structure, effect), terms, units.moment if turns else units.force)


def summed(name: str, terms: Iterable[Term], unit: str) -> str:
    """A sum written out, and its result."""
    terms = [term for term in terms if term.product]
    result = tex(total(terms), unit)
    if len(terms) < 2 and all(abs(term.factor) == 1 for term in terms):
        return display(name, result)
    first, *others = map(written, terms)
    first = f"{{{first}}}" if first.startswith("-") else first.removeprefix("+ ")
    return paragraphs(wrapped([f"{name} = {first}", *others, ""]), display(name, result))
