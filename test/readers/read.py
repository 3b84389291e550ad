"""Opens exports with readers that are not ours, and prints what they hold as JSON.

Standard input is {key: [reader, path]}. A value that is missing is printed as null.
"""

import json
import sys
from pathlib import Path
from xml.etree import ElementTree

import numpy as np


def listed(values):
    array = np.asarray(values, dtype=float)
    return np.where(np.isnan(array), None, array).tolist()


def serafin(path):
    from serafin import SerafinReader

    with SerafinReader(path, "en") as file:
        file.read_header()
        file.get_time()
        header = file.header
        written = header.ipobo.tolist()
        header.build_ipobo()
        frames = range(len(file.time))
        return {
            "x": listed(header.x),
            "y": listed(header.y),
            "elements": (header.ikle_2d - 1).tolist(),
            "times": listed(file.time),
            "date": [int(part) for part in header.date or []],
            "outline": {"written": written, "rebuilt": header.ipobo.tolist()},
            "units": [unit.decode().strip() for unit in header.var_units],
            "fields": {
                name.decode().strip(): [listed(file.read_var_in_frame(frame, key)) for frame in frames]
                for key, name, _ in header.iter_on_all_variables()
            },
        }


def xugrid(path):
    import xugrid

    data = xugrid.open_dataset(path)
    grid = data.ugrid.grid
    elements = grid.face_node_connectivity if grid.topology_dimension == 2 else grid.edge_node_connectivity
    on_nodes = [array for array in data.data_vars.values() if grid.node_dimension in array.dims]
    return {
        "x": listed(grid.node_x),
        "y": listed(grid.node_y),
        "elements": elements.tolist(),
        "dates": [str(date) for date in data["time"].values] if "time" in data.dims else None,
        "fields": {array.attrs["long_name"]: listed(array.values) for array in on_nodes},
    }


def netcdf(path):
    import netCDF4

    with netCDF4.Dataset(path) as data:
        crs = data[data["bed"].grid_mapping]
        return {"times": listed(data["time"][:]), "epsg": int(crs.epsg), "wkt": crs.crs_wkt, "title": data.title}


def meshio(path):
    import meshio

    mesh = meshio.read(path, "gmsh" if path.endswith(".msh") else None)
    cells = mesh.cells_dict
    groups = mesh.cell_data_dict.get("gmsh:physical", {})
    return {
        "x": listed(mesh.points[:, 0]),
        "y": listed(mesh.points[:, 1]),
        "z": listed(mesh.points[:, 2]),
        "elements": cells.get("triangle", cells.get("line")).tolist(),
        "fields": {name: listed(values) for name, values in mesh.point_data.items()},
        "about": {name: listed(values) for name, values in mesh.field_data.items()},
        "lines": {
            name: cells["line"][groups["line"] == tag[0]].tolist()
            for name, tag in mesh.field_data.items()
            if groups and tag[1] == 1
        },
    }


def pvd(path):
    return [
        {"time": float(entry.get("timestep")), **meshio(str(Path(path).parent / entry.get("file")))}
        for entry in ElementTree.parse(path).iter("DataSet")
    ]


def py2dm(path):
    import py2dm

    with py2dm.Reader(path) as mesh:
        nodes = list(mesh.iter_nodes())
        return {
            **{axis: [getattr(node, axis) for node in nodes] for axis in "xyz"},
            "elements": [[node - 1 for node in element.nodes] for element in mesh.iter_elements()],
            "lines": {line.name: [node - 1 for node in line.nodes] for line in mesh.iter_node_strings()},
        }


READERS = {reader.__name__: reader for reader in (serafin, xugrid, netcdf, meshio, pvd, py2dm)}
files = json.loads(sys.stdin.buffer.read())
json.dump({key: READERS[reader](path) for key, (reader, path) in files.items()}, sys.stdout)
