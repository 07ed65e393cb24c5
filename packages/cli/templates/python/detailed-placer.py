"""Swaps cells of one size that lie near each other in a row, where that shortens their nets."""

from collections import defaultdict

from stage import Stage, movable_cells, net_length, nets_of, size_of


def swap_if_shorter(design, a, b):
    x = design.placement.x
    nets = sorted(nets_of(design, a) | nets_of(design, b))
    before = sum(net_length(design, net) for net in nets)
    x[a], x[b] = x[b], x[a]
    if sum(net_length(design, net) for net in nets) < before:
        return True
    x[a], x[b] = x[b], x[a]
    return False


stage = Stage()
design = stage.design
# Cells that are alike in all of this can trade places, and the placement stays legal.
groups = defaultdict(list)
for cell in movable_cells(design):
    traits = (design.cells.kind[cell], design.cells.region[cell], design.cells.padding[cell])
    groups[design.placement.y[cell], size_of(design, cell), traits].append(cell)

reach = stage.params.get("reach", 3)
swaps = 0
for index, cells in enumerate(groups.values()):
    if stage.time_is_up:
        break
    cells.sort(key=design.placement.x.__getitem__)
    for at, cell in enumerate(cells):
        swaps += sum(swap_if_shorter(design, cell, other) for other in cells[at + 1 : at + 1 + reach])
    stage.progress((index + 1) / len(groups))
stage.metrics(count=swaps)
stage.finish(design.placement)
