"""The usual mistakes in a sum of work. Those that leave something out serve any method."""

from grader_structures.methods.expressions import Mistake

MIDDLE_ORDINATE = Mistake(
    "ordinate-at-middle",
    "An area times the ordinate at the middle",
    "You seem to have multiplied the area of one diagram by the mean height of the other. Use "
    "the height at the centroid of that area, or integrate the product.",
)
SIGNS_DROPPED = Mistake(
    "product-signs-dropped",
    "Every product taken as positive",
    "You seem to have added the sizes of the products. Where the two forces have opposite signs, "
    "their product is negative.",
)
LENGTH_LEFT_OUT = Mistake(
    "bar-length-left-out",
    "Bar lengths left out",
    "Multiply the product of the forces in each bar by the length of that bar.",
)
SPRING_LEFT_OUT = Mistake(
    "spring-left-out",
    "A spring taken as rigid",
    "A spring gives way by its force over its stiffness. Add its term to the sum.",
)
HALF_LEFT_OUT = Mistake(
    "energy-not-halved",
    "Strain energy not halved",
    "A force grows from zero as it strains a member, so the energy is half of force times strain.",
)
CUT_BAR_LEFT_OUT = Mistake(
    "cut-bar-left-out",
    "The cut bar left out",
    "The bar that you cut carries the unit force, so it stretches too. Add its L/EA.",
)
