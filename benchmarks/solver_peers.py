"""Other solvers, each given the same mapping and asked for the same values in the same order.

They understand only what `solver_work` uses. Each is imported on first use, so any may be missing.
"""

import math
from typing import Any

import numpy as np
from solver_work import File

STEP = 0.1
_HELD = {"fixed": (1, 1, 1), "pin": (1, 1, 0), "roller": (0, 1, 0)}
_DOFS = ("x", "y", "rz")


def _pycba_beam(file: File) -> Any:
    import pycba

    members = file["members"]
    spans = [math.dist(*(file["nodes"][end] for end in m["ends"])) for m in members.values()]
    loads = [[list(members).index(w["member"]) + 1, 1, -w["wy"]] for w in file.get("loads", [])]
    stiffness = [member["EI"] for member in members.values()]
    return pycba.BeamAnalysis(spans, stiffness, [-1, 0] * len(file["nodes"]), loads)


def pycba_static(file: File) -> list[float]:
    beam = _pycba_beam(file)
    beam.analyze()
    middle = beam.beam_results.vRes[1].M
    return [*beam.beam_results.R, middle[1], middle.max()]


def pycba_moving(file: File) -> list[float]:
    import pycba

    train = file["moving"]["train"]
    vehicle = pycba.Vehicle(np.array(train["gaps"]), np.array(train["wheels"]))
    envelopes = pycba.BridgeAnalysis(_pycba_beam(file), vehicle).run_vehicle(STEP)
    if len(file["members"]) == 1:
        return [envelopes.Mmax.max()]
    support = np.isclose(envelopes.x, file["nodes"]["B"][0])
    return [envelopes.Mmax[support].max(), envelopes.Mmin[support].min()]


def anastruct(file: File) -> list[float]:
    from anastruct import SystemElements

    system, nodes, elements = SystemElements(), {}, {}
    for name, member in file["members"].items():
        ends = [file["nodes"][end] for end in member["ends"]]
        if member.get("kind") == "bar":
            elements[name] = system.add_truss_element(ends, EA=member["EA"])
        else:
            elements[name] = system.add_element(ends, EA=member["EA"], EI=member["EI"])
    for name, point in file["nodes"].items():
        nodes[name] = system.find_node_id(point)
    supports = {
        "fixed": system.add_support_fixed,
        "pin": system.add_support_hinged,
        "roller": system.add_support_roll,
    }
    for node, kind in file["supports"].items():
        supports[kind](nodes[node])
    for load in file["loads"]:
        if "node" in load:
            system.point_load(nodes[load["node"]], Fx=load.get("fx", 0), Fy=load.get("fy", 0))
        else:
            system.q_load(load["wy"], elements[load["member"]], direction="y")
    system.solve()

    def read(find: File) -> Any:
        if "axial" in find:
            return system.get_element_results(elements[find["axial"]])["Nmax"]
        if "displacement" in find:
            return system.get_node_displacements(nodes[find["displacement"]])["ux"]
        forces = system.get_node_results_system(nodes[find["reaction"]])
        return -forces[{"x": "Fx", "y": "Fy", "rz": "Tz"}[find["dof"]]]

    return [read(find) for find in file["find"].values()]


def pynite(file: File) -> list[float]:
    from Pynite import FEModel3D

    model = FEModel3D()
    truss = all(member.get("kind") == "bar" for member in file["members"].values())
    model.add_material("unit", 1, 1, 0.3, 0)
    for name, (x, y) in file["nodes"].items():
        model.add_node(name, x, y, 0)
        in_x, in_y, in_rz = map(bool, _HELD.get(file["supports"].get(name), (0, 0, 0)))
        model.def_support(name, in_x, in_y, True, True, True, in_rz or truss)
    for name, member in file["members"].items():
        model.add_section(name, member["EA"], 1, member.get("EI", 1), 1)
        model.add_member(name, *member["ends"], "unit", name)
        if truss:
            model.def_releases(name, Rzi=True, Rzj=True)
    for load in file["loads"]:
        if "node" in load:
            key = "fx" if "fx" in load else "fy"
            model.add_node_load(load["node"], key.upper(), load[key])
        else:
            model.add_member_dist_load(load["member"], "FY", load["wy"], load["wy"])
    model.analyze_linear(check_stability=False)

    def read(find: File) -> Any:
        if "axial" in find:
            return -model.members[find["axial"]].axial(0)
        if "displacement" in find:
            return model.nodes[find["displacement"]].DX["Combo 1"]
        attribute = {"x": "RxnFX", "y": "RxnFY", "rz": "RxnMZ"}[find["dof"]]
        return getattr(model.nodes[find["reaction"]], attribute)["Combo 1"]

    return [read(find) for find in file["find"].values()]


def opensees(file: File) -> list[float]:
    import openseespy.opensees as ops

    truss = all(member.get("kind") == "bar" for member in file["members"].values())
    freedoms = 2 if truss else 3
    nodes = {name: tag for tag, name in enumerate(file["nodes"], 1)}
    elements = {name: tag for tag, name in enumerate(file["members"], 1)}
    ops.wipe()
    ops.model("basic", "-ndm", 2, "-ndf", freedoms)
    for name, (x, y) in file["nodes"].items():
        ops.node(nodes[name], float(x), float(y))
    for name, kind in file["supports"].items():
        ops.fix(nodes[name], *_HELD[kind][:freedoms])
    ops.uniaxialMaterial("Elastic", 1, 1.0)
    if not truss:
        ops.geomTransf("Linear", 1)
    for name, member in file["members"].items():
        start = (elements[name], *(nodes[end] for end in member["ends"]), member.get("EA", 1e9))
        if truss:
            ops.element("Truss", *start, 1)
        else:
            ops.element("elasticBeamColumn", *start, 1.0, member["EI"], 1)
    ops.timeSeries("Constant", 1)
    ops.pattern("Plain", 1, 1)
    for load in file["loads"]:
        if "node" in load:
            ops.load(
                nodes[load["node"]], *(load.get("fx", 0.0), load.get("fy", 0.0), 0.0)[:freedoms]
            )
        else:
            ops.eleLoad("-ele", elements[load["member"]], "-type", "-beamUniform", load["wy"])
    ops.system("BandSPD")
    ops.numberer("RCM")
    ops.constraints("Plain")
    ops.integrator("LoadControl", 1.0)
    ops.algorithm("Linear")
    ops.analysis("Static")
    ops.analyze(1)
    ops.reactions()

    def read(find: File) -> Any:
        if "axial" in find:
            return ops.basicForce(elements[find["axial"]])[0]
        if "displacement" in find:
            return ops.nodeDisp(nodes[find["displacement"]], 1)
        if "reaction" in find:
            return ops.nodeReaction(nodes[find["reaction"]], _DOFS.index(find["dof"]) + 1)
        _, shear, couple = ops.eleForce(elements[find["moment"]])[:3]
        return -couple if find["at"] == 0 else -couple - shear**2 / (2 * file["loads"][0]["wy"])

    return [read(find) for find in file["find"].values()]
