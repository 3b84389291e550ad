// A dataset in the units and on the grid that it is to be written in.
import {
  InputError,
  mapGrid,
  shownUnit,
  shownValues,
  type MapGrid,
  type Mesh,
  type Model,
  type Point,
} from '../../solver/index.ts'
import type { Dataset } from './dataset.ts'

/** A point of the model on the grid that is shown. */
export function placed(point: Point, grid = mapGrid()): Point {
  const shown = grid.show(point)
  if (Number.isFinite(shown[0] + shown[1])) return shown
  throw new InputError({
    cause: `The model lies outside what ${grid.name} covers.`,
    remedy: 'Choose a coordinate system for its region.',
  })
}

/** The angle from the model's axes to the grid's, at each node. */
function turnsAt({ x, y }: Mesh, grid: MapGrid): Float64Array {
  return x.map((east, node) => {
    const [[x0, y0], [x1, y1]] = [0, 1].map((step) => grid.show([east, y[node] + step]))
    const narrowing = grid.symbol === '°' ? Math.cos((y0 * Math.PI) / 180) : 1
    return Math.atan2((x0 - x1) * narrowing, y1 - y0)
  })
}

/** The velocity's components along the axes of the grid that is shown. */
export function alongGrid(mesh: Mesh): (u: Float64Array, v: Float64Array) => [Float64Array, Float64Array] {
  const grid = mapGrid()
  if (!grid.definition) return (u, v) => [u, v]
  const turns = turnsAt(mesh, grid)
  const [cos, sin] = [turns.map(Math.cos), turns.map(Math.sin)]
  return (u, v) => [
    u.map((_, i) => u[i] * cos[i] - v[i] * sin[i]),
    v.map((_, i) => u[i] * sin[i] + v[i] * cos[i]),
  ]
}

function convertedModel(model: Model): Model {
  const grid = mapGrid()
  const { mesh } = model
  const [x, y] = [mesh.x.slice(), mesh.y.slice()]
  for (let node = 0; node < x.length; node++) [x[node], y[node]] = placed([x[node], y[node]], grid)
  return {
    ...model,
    crs: grid.definition ? grid.crs : model.crs,
    bed: shownValues(model.bed, 'm'),
    mesh: { ...mesh, x, y, area: shownValues(mesh.area, 'm²') },
  }
}

/** Its model is fit only to be written. `wetDepth` stays in metres. */
export function converted(dataset: Dataset): Dataset {
  const { fields, read } = dataset
  return {
    ...dataset,
    model: convertedModel(dataset.model),
    fields: fields.map((field) => ({ ...field, unit: shownUnit(field.unit).symbol })),
    read: (step) => read(step).map((values, i) => shownValues(values, fields[i].unit)),
  }
}
