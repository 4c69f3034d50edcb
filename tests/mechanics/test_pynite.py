"""Random frames and trusses against PyNite, a stiffness-method solver written by others."""

from random import Random

import pytest
from Pynite import FEModel3D

from tests.mechanics.builders import analyse, frame, length_of, truss

CASE = "Combo 1"
NAMES = {"x": ("DX", "RxnFX"), "y": ("DY", "RxnFY"), "z": ("DZ", "RxnFZ"), "rz": ("RZ", "RxnMZ")}


def pynite(file, dofs):
    model = FEModel3D()
    model.add_material("unit", 1, 1, 0.3, 0)
    for name, point in file["nodes"].items():
        model.add_node(name, *[*point, 0][:3])
        support = file["supports"].get(name, {})
        holds = dofs if isinstance(support, str) else support.get("holds", [])
        every = ("x", "y", "z", "rx", "ry", "rz")
        model.def_support(name, *(dof in holds or dof not in dofs for dof in every))
        for dof in {} if isinstance(support, str) else support.get("springs", {}):
            model.def_support_spring(name, NAMES[dof][0], support["springs"][dof])
    for name, member in file["members"].items():
        model.add_section(name, member["EA"], member.get("EI", 1), member.get("EI", 1), 1)
        model.add_member(name, *member["ends"], "unit", name)
        i, j = ("kind" in member or end in member.get("release", []) for end in member["ends"])
        model.def_releases(name, Ryi=i, Rzi=i, Ryj=j, Rzj=j)
    for load in file["loads"]:
        for key in set(load) & {"fx", "fy", "fz", "mz"}:
            if "node" in load:
                model.add_node_load(load["node"], key.upper(), load[key])
            else:
                model.add_member_pt_load(load["member"], key.upper(), load[key], load["at"])
        for key in set(load) & {"wx", "wy"}:
            extent = load["from"], load["to"]
            model.add_member_dist_load(load["member"], f"F{key[1].upper()}", *load[key], *extent)
        if "dx" in load:
            model.def_node_disp(load["node"], "DX", load["dx"])
    model.analyze_linear(check_stability=False, sparse=False)
    return model


def assert_nodes_agree(file, analysis, model, dofs):
    for name, node in model.nodes.items():
        for dof in dofs:
            moved, reaction = (getattr(node, attribute)[CASE] for attribute in NAMES[dof])
            assert analysis.displacement(name, dof) == pytest.approx(moved, rel=1e-6, abs=1e-11)
            if name in file["supports"]:
                assert analysis.reaction(name, dof) == pytest.approx(reaction, rel=1e-6, abs=1e-7)


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(20))
def test_frames(seed):
    rng, dofs = Random(seed), ("x", "y", "rz")
    file = frame(rng, plain=True)
    file["loads"].append({"node": "N00", "dx": 0.004})
    analysis, model = analyse(file), pynite(file, dofs)
    assert_nodes_agree(file, analysis, model, dofs)
    for name, member in model.members.items():
        at = rng.random() * length_of(file, name)
        # PyNite keeps local y upward, by turning local z away on a member drawn right to left.
        up = member.T()[2, 2]
        expected = {
            "axial": -member.axial(at),
            "shear": up * member.shear("Fy", at),
            "moment": -up * member.moment("Mz", at),
            "deflection": up * member.deflection("dy", at),
        }
        found = {quantity: analysis.diagram(name, quantity).at(at) for quantity in expected}
        assert found == pytest.approx(expected, rel=1e-6, abs=1e-8)
        along = analysis.axial_displacement(name).at(length_of(file, name))
        assert along == pytest.approx(member.d()[6, 0], rel=1e-6, abs=1e-11)


@pytest.mark.slow
@pytest.mark.parametrize("dofs", ["xy", "xyz"])
@pytest.mark.parametrize("seed", range(8))
def test_trusses(seed, dofs):
    file = truss(Random(seed), len(dofs))
    analysis, model = analyse(file), pynite(file, tuple(dofs))
    assert_nodes_agree(file, analysis, model, dofs)
    for name, member in model.members.items():
        assert analysis.diagram(name, "axial").at(0) == pytest.approx(-member.axial(0), abs=1e-6)
