"""python run_anuga.py FOLDER ALGORITHM LOOKS: runs in ANUGA the model that peer.ts wrote, with ANUGA's defaults.

It stores as many frames as Thalweg does, and looks for the highest levels LOOKS times in each.
"""

import json
import re
import sys
from pathlib import Path
from time import perf_counter

import anuga
import numpy as np

started = perf_counter()
folder, algorithm, looks = Path(sys.argv[1]), sys.argv[2], int(sys.argv[3])
run = json.loads((folder / "run.json").read_text())
x, y, bed, manning, depth = (np.fromfile(folder / name) for name in ("x", "y", "bed", "manning", "depth"))
triangles = np.fromfile(folder / "triangles", np.uint32).astype(np.int64).reshape(-1, 3)


def sides_on(boundary):
    """ANUGA names a side by its triangle and the corner that it faces."""
    edges = {frozenset(pair) for pair in np.reshape(boundary["on"], (-1, 2)).tolist()}
    touching = np.flatnonzero(np.isin(triangles, boundary["on"]).sum(axis=1) >= 2)
    return [(t, k) for t in touching.tolist() for k in range(3) if frozenset(np.delete(triangles[t], k).tolist()) in edges]


def in_time(series):
    return lambda time: float(np.interp(time, series["times"], series["values"]))


def peak_memory():
    status = Path("/proc/self/status")
    if status.exists():
        return 1024 * int(re.search(r"VmHWM:\s*(\d+)", status.read_text())[1])
    if sys.platform == "darwin":
        import resource

        return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    return None


held = [boundary for boundary in run["boundaries"] if boundary["condition"]["kind"] == "level"]
tags = {side: boundary["name"] for boundary in held for side in sides_on(boundary)}
domain = anuga.Domain(np.column_stack([x, y]), triangles, boundary=tags or None)
domain.set_flow_algorithm(algorithm)
domain.g = run["gravity"]
domain.set_datadir(str(folder))
domain.set_name("results")
domain.set_quantity("elevation", bed[triangles], location="vertices")
domain.set_quantity("friction", manning[triangles].mean(axis=1), location="centroids")
floor = domain.quantities["elevation"].centroid_values
domain.set_quantity("stage", floor + depth, location="centroids")

conditions = {"exterior": anuga.Reflective_boundary(domain)}
for boundary in run["boundaries"]:
    condition = boundary["condition"]
    if condition["kind"] == "level":
        level_at = in_time(condition["level"])
        conditions[boundary["name"]] = anuga.Transmissive_n_momentum_zero_t_momentum_set_stage_boundary(domain, level_at)
    else:
        # ANUGA takes in a discharge as a source, here in the triangles along the boundary.
        region = anuga.Region(domain, indices=sorted({t for t, _ in sides_on(boundary)}))
        anuga.Inlet_operator(domain, region, Q=in_time(condition["discharge"]))
domain.set_boundary(conditions)

highest = floor + depth
steps = 0
looping = perf_counter()
for _ in domain.evolve(yieldstep=run["saveEvery"] / looks, outputstep=run["saveEvery"], finaltime=run["duration"]):
    level = domain.quantities["stage"].centroid_values
    np.maximum(highest, level, out=highest)
    steps += domain.number_of_steps
ended = perf_counter()

cells = [*domain.centroid_coordinates.T, domain.areas, level - floor, level, highest - floor, highest]
np.concatenate(cells).tofile(folder / "cells")
print(json.dumps({"started": ended - started, "solver": ended - looping, "steps": int(steps), "memory": peak_memory()}))
