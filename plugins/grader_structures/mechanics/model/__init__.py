"""A structure, its loads and what to find, as frozen values.

x is to the right and y is up; couples and rotations are positive anticlockwise. Distances along a
member run from its first end, and its local y is a quarter turn anticlockwise from that direction.
"""

from .finds import (
    AnyFind,
    Collapse,
    Effect,
    Find,
    Formula,
    MemberEffect,
    NodeEffect,
    PositionOf,
    Zero,
    is_movement,
    is_turning,
    needs_section,
)
from .frame import (
    SAME_PLACE,
    Direction,
    Dof,
    Extreme,
    Member,
    Quantity,
    Side,
    StructureError,
    Support,
    Units,
)
from .loads import (
    FreeStrain,
    Load,
    LoadsByKind,
    Misfit,
    NodeLoad,
    PointLoad,
    Settlement,
    SpreadLoad,
    Temperature,
    by_kind,
    free_strain,
)
from .moving import Deck, MovingLoad, Pattern, Train
from .structure import Structure
