"""Counts the nets that are longer than half the die's width, and lists them in long-nets.txt."""

from pathlib import Path

from stage import Stage, net_length

stage = Stage()
design = stage.design
limit = stage.params.get("share", 0.5) * (design.die.x1 - design.die.x0)
long_nets = [name for net, name in enumerate(design.nets.names) if net_length(design, net) > limit]
Path(stage.request["outputs"], "long-nets.txt").write_text("\n".join(long_nets), encoding="utf-8")
stage.metrics(count=len(long_nets))
