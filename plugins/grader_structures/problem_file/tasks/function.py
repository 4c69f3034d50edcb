"""`{ function = "moment", member }`: a formula in x, between `from` and `to`."""

from grader_structures.mechanics import Structure
from grader_structures.mechanics.model import SAME_PLACE
from grader_structures.mechanics.parsing.fields import Table, choice, error_at, number, reference
from grader_structures.methods.equilibrium.functions import Quantity, Reach
from grader_structures.questions.functions import function
from grader_structures.questions.tasks import Task

KEYS = ("function", "member", "from", "to")
_QUANTITIES: tuple[Quantity, ...] = ("moment", "shear")


def read(entry: Table, place: str, structure: Structure) -> Task:
    return function(reach_of(entry, place, structure))


def reach_of(entry: Table, place: str, structure: Structure) -> Reach:
    quantity = choice(entry["function"], f"{place}.function", _QUANTITIES)
    if "member" not in entry:
        raise error_at(place, "'member' is missing")
    name = reference(entry["member"], f"{place}.member", structure.members, "member")
    length = structure.members[name].length
    start = number(entry.get("from", 0), f"{place}.from")
    end = number(entry.get("to", length), f"{place}.to")
    near = SAME_PLACE * length
    for key, at in (("from", start), ("to", end)):
        if not -near <= at <= length + near:
            raise error_at(f"{place}.{key}", f"lies off the member {name}")
    if end - start <= 1e3 * near:
        raise error_at(place, "'from' must be less than 'to'")
    return Reach(quantity, structure.members[name], max(start, 0.0), min(end, length))
