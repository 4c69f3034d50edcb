"""The sway correction of a portal, written out in the portal's own numbers."""

from grader_structures.methods import frame_steps, sway
from grader_structures.methods.frames import Far
from grader_structures.methods.notation import UNITS, added, display, factor, paragraphs, tex
from grader_structures.methods.portals import Portal

_PARTS = {
    Far.SYMMETRIC: "Take half of the loads, together with their mirror image. Each fixed-end "
    "moment is half the difference between that end's and the one across from it.",
    Far.ANTISYMMETRIC: "What is left is half of the loads, together with their mirror image "
    "reversed. Each fixed-end moment is half the sum of that end's and the one across from it.",
}


def clamped(portal: Portal) -> str:
    return paragraphs(
        "First let a prop at C stop the frame from swaying."
        + " The force at B goes straight to the prop, and bends nothing." * bool(portal.push),
        frame_steps.fixed_end_moments(sway.held_frame(portal), UNITS[portal.units].moment),
    )


def held(portal: Portal) -> str:
    frame = sway.held_frame(portal)
    return paragraphs(
        frame_steps.factors(frame),
        frame_steps.balancing(frame),
        "With further cycles, the moments in AB and CD converge to:",
        frame_steps.moment_table({"Held": sway.column_moments(frame.moments())}),
    )


def held_part(portal: Portal, bending: Far) -> str:
    """The held frame under the symmetric or the antisymmetric part of its loads."""
    frame = sway.held_frame(portal)
    half = sway.part_of(frame, bending)
    return paragraphs(
        _PARTS[bending],
        *(
            display(rf"\text{{FEM}}_{{{end.name}}}", term.working, tex(term.moment))
            for end in half.ends
            for term in end.terms.values()
        ),
        "Work on the left half. " + frame_steps.factors(half),
        "Only B turns, so one cycle is exact.",
        frame_steps.worked_table(half),
    )


def parts_added(portal: Portal) -> str:
    frame = sway.held_frame(portal)
    columns = {
        "Symmetric": sway.whole(sway.part_of(frame, Far.SYMMETRIC)),
        "Antisymmetric": sway.whole(sway.part_of(frame, Far.ANTISYMMETRIC)),
        "Held": sway.moments_by_parts(frame),
    }
    return paragraphs(
        "In the right half, symmetric moments change sign and antisymmetric ones keep it.",
        frame_steps.moment_table(columns),
    )


def holding_force(portal: Portal) -> str:
    column, unit = portal.column, UNITS[portal.units].force
    moments, height = sway.held_frame(portal).moments(), tex(portal.column.length)
    terms = list(sway.column_moments(moments).values())
    shares = {
        tex(portal.push): portal.push,
        rf"\frac{{{tex(column.udl)} \times {height}}}{{2}}": column.udl,
        rf"\frac{{{tex(column.point)} \times {tex(column.at)}}}{{{height}}}": column.point,
    }
    working = " + ".join(text for text, load in shares.items() if load)
    texts = [
        "Take moments about each column's foot to find the shear at its top. The beam is in "
        r"horizontal equilibrium under these shears and the prop's force $R$. Let $\Sigma M$ be "
        "the sum of the columns' end moments:",
        display(r"\Sigma M", added(terms)),
        display("", tex(sum(terms), UNITS[portal.units].moment)),
    ]
    shear = rf"-\frac{{{tex(sum(terms))}}}{{{height}}}"
    force = sway.holding_force(portal, moments)
    if side := sway.side_load(portal):
        shown = [working] * (side != portal.push)
        texts += [
            "The sideways load that reaches the beam directly is",
            display("Q", *shown, tex(side, unit)),
            display("R", r"-\frac{\Sigma M}{h} - Q", f"{shear} - {tex(side)}"),
            display("", tex(force, unit)),
        ]
    else:
        texts.append(display("R", r"-\frac{\Sigma M}{h}", shear, tex(force, unit)))
    pushes, sways = ("right", "left") if force > 0 else ("left", "right")
    return paragraphs(
        *texts, f"The prop pushes to the {pushes}, so without it the frame sways to the {sways}."
    )


def trial(portal: Portal, *, halved: bool) -> str:
    frame, units = sway.trial_frame(portal), UNITS[portal.units]
    moments = frame.moments()
    total = sum(sway.column_moments(moments).values())
    clamping = (
        r"$-6EI\Delta/h^2$ at both ends"
        if portal.feet == "fixed"
        else r"$-3EI\Delta/h^2$ at the top"
    )
    return paragraphs(
        r"Take the loads off, clamp B and C, and move the beam to the right by $\Delta$. That "
        f"gives {clamping} of each column. Any size will do, so call it "
        f"${tex(sway.TRIAL_MOMENT, units.moment)}$, and distribute it."
        + " A sway is antisymmetric, so the left half is enough."
        * halved,
        frame_steps.worked_table(sway.part_of(frame, Far.ANTISYMMETRIC) if halved else frame),
        f"{'The' if halved else 'With further cycles, the'} end moments of the two columns add up "
        f"to ${tex(total)}$, so this sway takes a force to the right of",
        display(
            "F",
            rf"-\frac{{{tex(total)}}}{{{tex(portal.column.length)}}}",
            tex(sway.column_shear(portal, moments), units.force),
        ),
    )


def corrected(portal: Portal) -> str:
    moments, tried = sway.held_frame(portal).moments(), sway.trial_frame(portal).moments()
    holding, force = sway.holding_force(portal, moments), sway.column_shear(portal, tried)
    columns = {
        "Held": moments,
        "Trial": tried,
        "Correction": sway.sway_moments(portal, holding, tried),
        "Final": sway.final_moments(portal, moments),
    }
    return paragraphs(
        "The real frame has no prop, so scale the trial sway by $k$ to make $R + kF = 0$:",
        display("k", rf"-\frac{{{factor(holding)}}}{{{tex(force)}}}", tex(-holding / force)),
        "The correction is $k$ times the trial moments. Add it to the held moments. All are in "
        f"{UNITS[portal.units].moment}.",
        frame_steps.moment_table(columns),
        "The diagram shows the bending moment on the side that is in tension.",
    )
