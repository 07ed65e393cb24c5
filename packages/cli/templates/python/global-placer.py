"""Pulls each cell to the middle of its nets, then spreads all evenly, and repeats."""

import random

from stage import Stage, movable_cells, net_length, nets_of, points_of, size_of


def pull(design, cells):
    centres = []
    for net in range(design.nets.count):
        points = points_of(design, net)
        centres.append([sum(axis) / len(points) for axis in zip(*points)])
    for cell in cells:
        targets = [centres[net] for net in sorted(nets_of(design, cell))]
        if targets:
            width, height = size_of(design, cell)
            design.placement.x[cell] = sum(x for x, _ in targets) / len(targets) - width / 2
            design.placement.y[cell] = sum(y for _, y in targets) / len(targets) - height / 2


def spread(design, cells):
    """Deals the cells out to the rows from the bottom up, keeping their order along both axes."""
    x, y, width = design.placement.x, design.placement.y, design.cells.width
    left = min(row.x for row in design.rows)
    right = max(row.x + row.sites * row.siteWidth for row in design.rows)
    levels = sorted({row.y for row in design.rows})
    total = sum(width[cell] for cell in cells) or 1
    bands = [[] for _ in levels]
    filled = 0
    for cell in sorted(cells, key=y.__getitem__):
        bands[min(len(levels) - 1, int(filled / total * len(levels)))].append(cell)
        filled += width[cell]
    for level, band in zip(levels, bands):
        stretch = (right - left) / (sum(width[cell] for cell in band) or 1)
        at = left
        for cell in sorted(band, key=x.__getitem__):
            x[cell] = at
            y[cell] = level
            at += stretch * width[cell]


stage = Stage()
design = stage.design
cells = movable_cells(design)
chance = random.Random(stage.seed)
for cell in cells:
    design.placement.x[cell] = chance.random()
    design.placement.y[cell] = chance.random()
spread(design, cells)

rounds = stage.params.get("rounds", 30)
done = 0
while done < rounds and not stage.time_is_up:
    pull(design, cells)
    spread(design, cells)
    done += 1
    hpwl = sum(net_length(design, net) for net in range(design.nets.count))
    stage.progress(done / rounds, hpwl=hpwl / design.units.scale)
stage.metrics(count=done)
stage.finish(design.placement)
