"""Run by `klayout -b -r`, with `-rd file=GDS`.

With `-rd shapes=JSON` it prints, by layer, how those flat shapes differ from the file's top cell, or
from `-rd top=NAME`. Otherwise it writes a file that has one of everything, and prints points that lie well inside
and well outside each layer.
"""
import json
import random

import pya

layout = pya.Layout()


def chip():
    return layout.cell(top) if "top" in globals() else layout.top_cell()


def flat(index):
    return pya.Region(chip().begin_shapes_rec(index)).merged()


def write():
    layout.dbu = 0.001
    first, second, words = layout.layer(68, 20), layout.layer(7, 3), layout.layer(68, 5)
    points = lambda *pairs: [pya.Point(x, y) for x, y in pairs]
    leaf = layout.create_cell("<b>leaf")
    leaf.shapes(first).insert(pya.Polygon(points((0, 0), (4000, 0), (4000, 1500), (1500, 1500), (1500, 6000), (0, 6000))))
    leaf.shapes(second).insert(pya.Polygon(points((2000, 2000), (5000, 2000), (2000, 6000))))
    leaf.shapes(words).insert(pya.Text("inner", 700, 700))
    middle = layout.create_cell("middle")
    middle.insert(pya.CellInstArray(leaf.cell_index(), pya.Trans(1, True, 0, 0), pya.Vector(7000, 0), pya.Vector(1000, 6000), 3, 2))
    middle.shapes(second).insert(pya.Box(-3000, 0, -1000, 9000))
    top = layout.create_cell("chip")
    for turn in range(8):
        top.insert(pya.CellInstArray(leaf.cell_index(), pya.Trans(turn % 4, turn > 3, 8000 + 12000 * turn, 8000)))
    for size, angle, mirror, x, y in [(1, 0, False, 5000, 18000), (1, 270, True, 48000, 38000), (1.5, 30, True, 58000, 32000)]:
        top.insert(pya.CellInstArray(middle.cell_index(), pya.ICplxTrans(size, angle, mirror, x, y)))
    top.insert(pya.CellInstArray(leaf.cell_index(), pya.Trans(0, 58000), pya.Vector(6000, 0), pya.Vector(0, 7000), 5, 1))
    for row, (begin, end, rounded) in enumerate([(0, 0, False), (1000, 1000, False), (3000, -500, False), (1000, 1000, True)]):
        line = points((4000, 34000 + 5000 * row), (16000 + 4000 * row, 34000 + 5000 * row), (16000 + 4000 * row, 36000 + 5000 * row))
        top.shapes(first).insert(pya.Path(line, 2000, begin, end, rounded))
    top.shapes(second).insert(pya.Path(points((40000, 60000), (55000, 52000)), 2400))
    ring = pya.Polygon(pya.Box(88000, 50000, 100000, 64000))
    ring.insert_hole(pya.Box(91000, 53000, 97000, 61000))
    top.shapes(second).insert(ring)
    top.shapes(words).insert(pya.Text("<i>outer", 94000, 57000))
    layout.write(file)

    random.seed(1)
    box = top.bbox()
    places = [(random.randrange(box.left, box.right), random.randrange(box.bottom, box.top)) for _ in range(3000)]
    found = {}
    for name, index in [("met1", first), ("L7D3", second)]:
        within = lambda region: [[x / 1000, y / 1000] for x, y in places if any(p.inside(pya.Point(x, y)) for p in region)]
        core, near = within(list(flat(index).sized(-400).each())), within(list(flat(index).sized(400).each()))
        found[name] = {"inside": core, "outside": [[x / 1000, y / 1000] for x, y in places if [x / 1000, y / 1000] not in near]}
    return found


def compare():
    layout.read(file)
    with open(shapes, encoding="utf-8") as text:
        given = json.load(text)
    found = {}
    for index in layout.layer_indexes():
        name = "L{0.layer}D{0.datatype}".format(layout.get_info(index))
        ours, labels = pya.Region(), []
        for shape in (one for one in given if one["layer"] == name):
            points = [pya.Point(round(point["x"]), round(point["y"])) for point in shape["points"]]
            if shape["kind"] == "label":
                labels.append(f'{shape["text"]} {points[0]}')
            elif shape["kind"] == "path":
                reach = 0 if shape["ends"] == "flush" else round(shape["width"] / 2)
                ours.insert(pya.Path(points, round(shape["width"]), reach, reach, shape["ends"] == "round"))
            else:
                ours.insert(pya.Box(*points) if shape["kind"] == "box" else pya.Polygon(points))
        texts = [f"{text.string} {pya.Point(text.x, text.y)}" for text in pya.Texts(chip().begin_shapes_rec(index)).each()]
        # Slanting edges are rounded to the grid differently, by a unit.
        found[name] = {"differs": (ours ^ flat(index)).sized(-2).area(), "labels": sorted(labels), "theirs": sorted(texts)}
    return found


print(json.dumps(compare() if "shapes" in globals() else write()))
