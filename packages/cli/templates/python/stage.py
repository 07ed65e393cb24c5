"""The way to and from Cellwright. Its `exec` plugin starts the script, and sends one request on stdin."""

import json
import signal
import sys
from types import SimpleNamespace


class Stage:
    def __init__(self):
        self.request = json.loads(sys.stdin.readline())
        self.params = self.request["params"]
        self.seed = self.request["seed"]
        self.time_is_up = False
        # At the time limit there are two seconds to save the best so far.
        signal.signal(signal.SIGTERM, lambda *_: setattr(self, "time_is_up", True))
        with open(self.request["input"], encoding="utf-8") as file:
            self.design = json.load(file, object_hook=lambda fields: SimpleNamespace(**fields))

    def progress(self, fraction, **values):
        self.send(type="progress", fraction=fraction, values=values)

    def metrics(self, **values):
        self.send(type="metrics", values=values)

    def give_up(self, message):
        self.send(type="failure", message=message)

    def finish(self, placement):
        with open(self.request["output"], "w", encoding="utf-8") as file:
            json.dump({"placement": vars(placement)}, file, allow_nan=False)

    @staticmethod
    def send(**message):
        print(json.dumps(message), flush=True)


def movable_cells(design):
    return [cell for cell in range(design.cells.count) if not design.cells.fixed[cell]]


def pins_of(design, net):
    return range(design.nets.pinStart[net], design.nets.pinStart[net + 1])


def nets_of(design, cell):
    own = design.cells.pins[design.cells.pinStart[cell] : design.cells.pinStart[cell + 1]]
    return {design.pins.net[pin] for pin in own}


def size_of(design, cell):
    """Width and height as the cell is turned."""
    size = (design.cells.width[cell], design.cells.height[cell])
    return size[::-1] if design.placement.orientation[cell][-1] in "EW" else size


# By orientation, the matrix that turns a pin's offset from the centre of its cell.
TURNS = {
    "N": (1, 0, 0, 1), "S": (-1, 0, 0, -1), "FN": (-1, 0, 0, 1), "FS": (1, 0, 0, -1),
    "W": (0, -1, 1, 0), "E": (0, 1, -1, 0), "FW": (0, 1, 1, 0), "FE": (0, -1, -1, 0),
}


def points_of(design, net):
    """Where the net's pins are. Those of unplaced cells are left out."""
    placement, pins = design.placement, design.pins
    points = []
    for pin in pins_of(design, net):
        cell = pins.cell[pin]
        if placement.x[cell] is None:
            continue
        width, height = size_of(design, cell)
        a, b, c, d = TURNS[placement.orientation[cell]]
        x = placement.x[cell] + width / 2 + a * pins.dx[pin] + b * pins.dy[pin]
        y = placement.y[cell] + height / 2 + c * pins.dx[pin] + d * pins.dy[pin]
        points.append((x, y))
    return points


def net_length(design, net):
    """The half perimeter of the box round its pins."""
    return sum(max(axis) - min(axis) for axis in zip(*points_of(design, net)))
