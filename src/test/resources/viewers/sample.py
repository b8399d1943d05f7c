"""Opens results in ParaView or VTK, and writes what that program finds in them.

    pvpython sample.py paraview REQUESTS.json ANSWERS.json
    python   sample.py vtk      REQUESTS.json ANSWERS.json

The requests map each file to the points to probe. The answers map it to a list of its states.
A sample is x, y, z, u and the three components of the flux.
"""

import json
import os
import random
import sys
from xml.etree import ElementTree

from vtkmodules.vtkCommonCore import reference, vtkPoints
from vtkmodules.vtkCommonDataModel import vtkPolyData
from vtkmodules.vtkFiltersCore import vtkProbeFilter


def paraview_states(file):
    from paraview import simple

    reader = simple.OpenDataFile(file)
    for time in list(reader.TimestepValues) or [0]:
        reader.UpdatePipeline(time)
        yield time, reader.GetClientSideObject().GetOutputDataObject(0)


def vtk_states(file):
    from vtkmodules.vtkIOXML import vtkXMLPUnstructuredGridReader, vtkXMLUnstructuredGridReader

    # VTK has no reader of a .pvd, so each state that it lists must know its own time.
    if file.endswith(".pvd"):
        for state in ElementTree.parse(file).iter("DataSet"):
            yield from vtk_states(os.path.join(os.path.dirname(file), state.get("file")))
        return
    reader = vtkXMLPUnstructuredGridReader() if file.endswith(".pvtu") else vtkXMLUnstructuredGridReader()
    reader.SetFileName(file)
    reader.Update()
    time = reader.GetOutput().GetFieldData().GetArray("TimeValue")
    yield time.GetTuple1(0) if time else 0, reader.GetOutput()


def values(data, point):
    arrays = data.GetPointData()
    return arrays.GetArray("u").GetTuple(point) + arrays.GetArray("flux").GetTuple(point)


def inside(grid, index, chance):
    """A sample at a random place in a cell, by the cell's own shape functions."""
    cell = grid.GetCell(index)
    nodes = range(cell.GetNumberOfPoints())
    local = cell.GetParametricCoords()
    centre = [0.0] * 3
    cell.GetParametricCenter(centre)
    node, share = chance.choice(nodes), chance.uniform(0.2, 0.9)
    place = [c + share * (local[3 * node + axis] - c) for axis, c in enumerate(centre)]
    x, weights = [0.0] * 3, [0.0] * len(nodes)
    cell.EvaluateLocation(reference(0), place, x, weights)
    columns = zip(*(values(grid, cell.GetPointId(i)) for i in nodes))
    return x + [sum(w * v for w, v in zip(weights, column)) for column in columns]


def probe(grid, places):
    """The samples at those of the places that the probe finds."""
    points = vtkPoints()
    points.SetDataTypeToDouble()
    for place in places:
        points.InsertNextPoint(place)
    cloud = vtkPolyData()
    cloud.SetPoints(points)
    probes = vtkProbeFilter()
    probes.SetInputData(cloud)
    probes.SetSourceData(grid)
    probes.Update()
    found = probes.GetOutput()
    mask = found.GetPointData().GetArray("vtkValidPointMask")
    return [place + list(values(found, i)) for i, place in enumerate(places) if mask.GetTuple1(i)]


def describe(time, grid, places):
    chance = random.Random(1)
    cells = grid.GetNumberOfCells()
    return {
        "time": time,
        "inside": [inside(grid, i, chance) for i in range(cells) for _ in range(3)],
        "probed": probe(grid, places),
    }


viewer, requests, answers = sys.argv[1:]
states = {"paraview": paraview_states, "vtk": vtk_states}[viewer]
with open(requests) as source, open(answers, "w") as target:
    json.dump(
        {file: [describe(*state, places) for state in states(file)] for file, places in json.load(source).items()},
        target,
    )
