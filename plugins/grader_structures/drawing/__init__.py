"""Textbook figures of structures, as SVG. Each method of `Figure` says what it adds.

    figure = Figure(structure, notes={"AB": "2EI"}, highlight=["U1L2"])
    figure.deck().vehicle(Vehicle([100, 80], [1.2], travel="right"))
    figure.graph([(0, 0), (4, 2.4), (10, 0)], "Influence line for moment at C (m)")
    svg = figure.svg()

The structure is a `Structure` or a structure file's mapping.
Positions are in the structure's own coordinates and units. A place is a node's name or `(x, y)`.
Text is a plain string, which is never read as markup, or a `Symbol` such as
`Symbol("R", "A", " = 30 kN")`. Methods may be called in any order, and return the figure.

`only=[members]` draws a free body: those members, with the loads and supports that are on them.
"""

from grader_structures.drawing.diagrams import Action
from grader_structures.drawing.figure import Figure
from grader_structures.drawing.lettering import Symbol
from grader_structures.drawing.trains import Vehicle

__all__ = ["Action", "Figure", "Symbol", "Vehicle"]
