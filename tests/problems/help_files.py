"""A problem file for each method, and for a structure that no method works."""

BEAM = """
nodes = { A = [0, 0], B = [6.5, 0], C = [8.5, 0] }
members = { AB = { ends = ["A", "B"], EI = 24000 }, BC = { ends = ["B", "C"], EI = 24000 } }
loads = [{ member = "AB", wy = "-w" }, { node = "C", fy = -17 }]
"""
SIMPLE = BEAM + 'supports = { A = "pin", B = "roller" }\n'
PROPPED = BEAM + 'supports = { A = "fixed", B = "roller" }\n'
FORCES = """[find]
R_B = { reaction = "B", dof = "y" }
M_X = { moment = "AB", at = 2.5 }
M_max = { moment = "AB", at = "anywhere", extreme = "max" }
x = { position_of = "M_max" }
"""
MOVEMENTS = """[find]
tip = { displacement = "C", dof = "y" }
turn = { displacement = "A", dof = "rz" }
"""
TRUSS = """
nodes = { A = [0, 0], B = [4, 0], C = [8, 0], D = [4, 2.5] }
supports = { A = "pin", C = "roller" }
loads = [{ node = "D", fx = 11, fy = "-w" }]
[members]
AB = { ends = ["A", "B"], kind = "bar" }
BC = { ends = ["B", "C"], kind = "bar" }
AD = { ends = ["A", "D"], kind = "bar" }
CD = { ends = ["C", "D"], kind = "bar" }
BD = { ends = ["B", "D"], kind = "bar" }
[find]
AD = { axial = "AD" }
BC = { axial = "BC" }
BD = { axial = "BD" }
"""
PORTAL = """
nodes = { A = [0, 0], B = [0, 3.5], C = [7, 3.5], D = [7, 0] }
members = { AB = { ends = ["A", "B"] }, BC = { ends = ["B", "C"] }, CD = { ends = ["C", "D"] } }
supports = { A = "fixed", D = "fixed" }
loads = [{ node = "B", fx = "w" }]
[find]
M_A = { reaction = "A", dof = "rz" }
R_D = { reaction = "D", dof = "y" }
"""
PLASTIC = """
nodes = { A = [0, 0], B = [7, 0] }
members = { AB = { ends = ["A", "B"], Mp = 130 } }
supports = { A = "fixed", B = "roller" }
loads = [{ member = "AB", at = 3, fy = "-w" }]
find = { factor = { collapse = true } }
"""
MOVING = """
nodes = { A = [0, 0], B = [19, 0] }
members = { AB = { ends = ["A", "B"] } }
supports = { A = "pin", B = "roller" }
deck = ["A", "B"]
moving = { truck = { wheels = ["w", 70, 45], gaps = [3, 2] } }
[find]
M = { moment = "AB", at = 7, under = "truck", extreme = "max" }
M_abs = { moment = "AB", at = "anywhere", under = "truck", extreme = "max" }
x = { position_of = "M_abs" }
"""
BODIES = {
    "equilibrium": SIMPLE + FORCES,
    **dict.fromkeys(("joints", "sections"), TRUSS),
    **dict.fromkeys(
        ("integration", "moment-area", "conjugate-beam", "virtual-work", "castigliano"),
        SIMPLE + MOVEMENTS,
    ),
    **dict.fromkeys(
        ("force", "three-moment", "slope-deflection", "moment-distribution", "stiffness"),
        PROPPED + FORCES,
    ),
    **dict.fromkeys(("portal", "cantilever"), PORTAL),
    "plastic": PLASTIC,
    "muller-breslau": MOVING,
}


def file(body, **fields):
    own = "".join(f"{key} = {value}\n" for key, value in fields.items())
    return f'units = "kN-m"\n{own}random = {{ w = {{ from = 11, to = 39, step = 1 }} }}\n{body}'


def by_method(method, **fields):
    return file(BODIES[method], method=f'"{method}"', **fields)
