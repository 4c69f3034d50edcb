"""Linear elastic analysis of beams, frames and trusses, for use inside this package.

    structure = parse(mapping)       # a frozen `Structure`; see model/
    analysis = Analysis(structure)   # both raise `StructureError`

    analysis.indeterminacy                    degree of static indeterminacy
    analysis.reaction(node, dof)              under the standing loads; 0 in a free direction
    analysis.displacement(node, dof)          likewise; a hinge has no single "rz"
    analysis.diagram(member, quantity)        `Piecewise` along the member, for "axial", "shear",
                                              "moment", "deflection" (local y) or "slope"
    analysis.axial_displacement(member)       `Piecewise` movement along local x, in a plane
    analysis.influence_line(effect)           `Piecewise` over deck positions, for a `NodeEffect`
                                              or a `MemberEffect` whose `at` is a number
    analysis.envelope(member, quantity, under, sections, with_loads=False)    an `Envelope`
    analysis.slack                            the names of the bars that are slack
    analysis.collapse()                       a `Mechanism`: factor, hinges, movements, moments
    analysis.result(find)                     a `Result`: value, unit, section, `Placement`s
    analysis.results()                        {name: Result} for every find of the structure

On a curved member, local x and y follow the tangent, and a `Piecewise` is fitted in many pieces:
use its `corners` in place of its `breaks`.

The influence line behind an extreme found "anywhere" or under a wheel is that of
`dataclasses.replace(find.effect, at=result.section)`.
"""

from .analysis import Analysis
from .collapse import Mechanism, PlasticHinge
from .curves import Curve
from .model import (
    AnyFind,
    Collapse,
    Deck,
    Direction,
    Dof,
    Effect,
    Extreme,
    Find,
    Formula,
    FreeStrain,
    Load,
    LoadsByKind,
    Member,
    MemberEffect,
    Misfit,
    MovingLoad,
    NodeEffect,
    NodeLoad,
    Pattern,
    PointLoad,
    PositionOf,
    Quantity,
    Settlement,
    Side,
    SpreadLoad,
    Structure,
    StructureError,
    Support,
    Temperature,
    Train,
    Units,
    Zero,
    free_strain,
)
from .parsing import parse
from .piecewise import Piecewise
from .results import Envelope, Placement, Result
