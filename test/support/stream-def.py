"""Run by `klayout -b -r`, with `-rd request=FILE`. Builds a GDSII from a DEF and the cells' layouts, as KLayout's own
reader does, and prints for each layer the area in which that differs from the given GDSII."""
import json

import pya

with open(request) as file:
    job = json.load(file)

ours = pya.Layout()
ours.read(job["gds"])

options = pya.LoadLayoutOptions()
config = options.lefdef_config
config.lef_files = job["lefs"]
config.read_lef_with_def = False
config.macro_layout_files = [job["cells"]]
config.macro_resolution_mode = 2
config.dbu = ours.dbu
config.map_file = job["map"]
theirs = pya.Layout()
theirs.read(job["def"], options)


def region(layout, info):
    index = layout.find_layer(info.layer, info.datatype)
    top = layout.cell(job["top"])
    return pya.Region() if index is None else pya.Region(top.begin_shapes_rec(index)).merged()


found = {}
for info in ours.layer_infos() + theirs.layer_infos():
    name = f"{info.layer}/{info.datatype}"
    if name not in found:
        mine = region(ours, info)
        found[name] = {"area": mine.area(), "difference": (mine ^ region(theirs, info)).area()}
print(json.dumps(found))
