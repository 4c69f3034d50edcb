"""A small problem file, and the API calls that store it."""

BEAM = """\
title = "Sample beam"
statement = "A span of {L} m carries {P} kN."
units = "kN-m"
random.L = { from = 5, to = 12, step = 0.5 }
random.P = { from = 20, to = 90, step = 1 }
nodes = { A = [0, 0], B = ["L", 0] }
members.AB = { ends = ["A", "B"] }
supports = { A = "pin", B = "roller" }
loads = [{ member = "AB", at = "L / 4", fy = "-P" }]
find.R = { reaction = "A", dof = "y" }
"""
CORRECTED = BEAM.replace('reaction = "A"', 'reaction = "B"')
BROKEN = BEAM.replace('"roller"', '"rollr"')
BROKEN_LINE = 8


def stored(world, text=BEAM, author=None):
    """A file whose trial has ended, with its API `path` and its editor's `page`."""
    made = (author or world.teacher).made("/problem-files", data=text)
    world.work()
    return made | {"path": f"/problem-files/{made['id']}", "page": f"/problems/{made['id']}"}


def revise(person, file, text, base):
    return person.api("POST", f"{file['path']}/versions?base={base}", data=text)


def version(person, file, number):
    return person.api("GET", f"{file['path']}/versions/{number}").json


def draft(person, course, file, **options):
    body = {"title": "Draft", "problems": [{"type": file["type"], "options": options}]}
    return person.api("POST", f"/courses/{course}/assignments", json=body)
