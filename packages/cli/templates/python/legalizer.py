"""Takes the cells from left to right, and packs each into the nearest row that has room."""

import math

from stage import Stage, movable_cells, size_of


def obstacles_of(design):
    boxes = [(box.x0, box.y0, box.x1, box.y1) for box in design.blockages if box.kind == "hard"]
    for cell in range(design.cells.count):
        x, y = design.placement.x[cell], design.placement.y[cell]
        if design.cells.fixed[cell] and design.cells.solid[cell] and x is not None:
            width, height = size_of(design, cell)
            boxes.append((x, y, x + width, y + height))
    return boxes


def free_stretches(design):
    """Each as [row, first free site, end]."""
    obstacles = obstacles_of(design)
    stretches = []
    for row in design.rows:
        site = 0
        for x0, y0, x1, y1 in sorted(obstacles):
            if y0 < row.y + row.height and y1 > row.y and x1 > x0:
                stretches.append([row, site, min(row.sites, math.floor((x0 - row.x) / row.siteWidth))])
                site = max(site, math.ceil((x1 - row.x) / row.siteWidth))
        stretches.append([row, site, row.sites])
    return stretches


stage = Stage()
design = stage.design
x, y = design.placement.x, design.placement.y
stretches = free_stretches(design)
cells = sorted(movable_cells(design), key=x.__getitem__)
for cell in cells:
    width, height = size_of(design, cell)
    roomy = [
        stretch for stretch in stretches
        if height <= stretch[0].height and width <= (stretch[2] - stretch[1]) * stretch[0].siteWidth
    ]
    if not roomy:
        stage.give_up(f"No row has room for {design.cells.names[cell]}.")
        break
    best = min(roomy, key=lambda one: abs(one[0].x + one[1] * one[0].siteWidth - x[cell]) + abs(one[0].y - y[cell]))
    row, site, _ = best
    x[cell] = row.x + site * row.siteWidth
    y[cell] = row.y
    design.placement.orientation[cell] = getattr(row, "orientation", design.placement.orientation[cell])
    best[1] += math.ceil(width / row.siteWidth - 1e-9)
stage.metrics(count=len(cells))
stage.finish(design.placement)
