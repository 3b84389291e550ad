// The map of a model that is being built.
import type { DraftView } from '../../preload/api.ts'
import type { GridPreview } from '../../preload/previews.ts'
import {
  defaultScale,
  formatQuantity,
  niceRange,
  valueRange,
  VARIABLES,
  type Draft,
  type TriangleMesh,
} from '../../solver/index.ts'
import { extentOf } from './camera.ts'
import { quantile } from './quantile.ts'
import type { Legend, Marker, Scene } from './scene.ts'

export const MODEL_LAYERS = {
  mesh: 'Mesh',
  quality: 'Quality: time step',
  bed: 'Bed level',
  friction: 'Friction',
  initial: 'Initial depth',
}

export type ModelLayer = keyof typeof MODEL_LAYERS

const SLOWEST_MARKED = 5

function heightLegend(title: string, lists: Float32Array[]): Legend {
  const range = valueRange(lists.flatMap((values) => Object.values(valueRange(values) ?? {})))
  return { title, unit: 'm', scale: defaultScale('bed', range) }
}

export function frictionLaw({ friction = { manning: 0 } }: Draft): Pick<Legend, 'title' | 'unit'> {
  if ('strickler' in friction) return { title: "Strickler's K", unit: 'm¹ᐟ³/s' }
  return 'nikuradse' in friction
    ? { title: 'Roughness height', unit: 'm' }
    : { title: "Manning's n", unit: 's/m¹ᐟ³' }
}

/** The cells with the shortest steps, one from each neighbourhood, where they stand out from the rest. */
function slowestCells({ x, y }: TriangleMesh, steps: Float32Array, typical: number): Marker[] {
  const [west, south, east, north] = extentOf(x, y)
  const apart = Math.hypot(east - west, north - south) / 10
  const markers: Marker[] = []
  while (markers.length < SLOWEST_MARKED) {
    let slowest = -1
    for (let i = 0; i < steps.length; i++) {
      if (!(steps[i] < (steps[slowest] ?? (markers.length ? 0.7 * typical : Infinity)))) continue
      if (markers.every(({ at }) => Math.hypot(at[0] - x[i], at[1] - y[i]) > apart)) slowest = i
    }
    if (slowest < 0) break
    markers.push({
      at: [x[slowest], y[slowest]],
      label: formatQuantity(steps[slowest], 's', 2),
      shape: 'ring',
    })
  }
  return markers
}

function qualityScene(mesh: TriangleMesh, steps: Float32Array): Scene {
  const range = valueRange(steps)
  if (!range) return {}
  const typical = quantile(steps, 0.5) ?? range.min
  const max = Math.max(quantile(steps, 0.9) ?? 0, 2 * range.min)
  return {
    field: { values: steps, onWater: false },
    legend: {
      title: 'Time step that each cell allows',
      unit: 's',
      scale: { palette: 'plasma', min: range.min, max, log: true },
    },
    markers: slowestCells(mesh, steps, typical),
  }
}

function colouring(layer: ModelLayer, draft: Draft, built: DraftView, mesh: TriangleMesh): Scene {
  const { bed, friction, initialDepth, cellStep } = built
  if (layer === 'quality') return cellStep ? qualityScene(mesh, cellStep) : {}
  if (layer === 'friction' && friction) {
    const { min, max } = valueRange(friction) ?? { min: 0, max: 0 }
    const range = max > min ? niceRange(min, max) : niceRange(0, 2 * max)
    return {
      field: { values: friction, onWater: false },
      legend: { ...frictionLaw(draft), scale: { palette: 'viridis', ...range, log: false } },
    }
  }
  const depths = layer === 'initial' && initialDepth && valueRange(initialDepth, initialDepth)
  if (depths)
    return {
      depth: initialDepth,
      depthName: MODEL_LAYERS.initial,
      field: { values: initialDepth, onWater: true },
      legend: { title: MODEL_LAYERS.initial, unit: 'm', scale: defaultScale('depth', depths) },
    }
  const heights = bed && valueRange(bed)
  if (!heights || (layer === 'mesh' && heights.min === heights.max)) return {}
  return { field: { values: bed, onWater: false }, legend: heightLegend(VARIABLES.bed.name, [bed]) }
}

export function modelScene(
  layer: ModelLayer,
  draft: Draft | null,
  built: DraftView | null,
  terrain: GridPreview[] | undefined,
): Scene {
  const grids = terrain?.map(({ values }) => values)
  const ground: Scene = grids ? { legend: heightLegend('Terrain level', grids) } : {}
  if (!draft || built?.mesh?.kind !== 'triangles') return ground
  const { mesh, bed } = built
  const colours = layer === 'mesh' && terrain ? ground : colouring(layer, draft, built, mesh)
  return { mesh, bed, wireframe: layer === 'mesh' || layer === 'quality', ...colours }
}
