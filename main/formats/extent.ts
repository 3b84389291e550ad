// Where on the ground a file's content lies, in the file's own coordinates.
import type { Extent } from '../../preload/previews.ts'
import { boxOf, type Point } from '../../solver/index.ts'
import type { Content, Feature } from './content.ts'
import { declaredSystem } from './coordinates/placing.ts'
import { pairsOf } from './coordinates/projection.ts'
import type { System } from './coordinates/system.ts'
import { rasterExtent } from './raster/affine.ts'
import { refuse, type ReadContext } from './read-context.ts'
import { sectionPlaces } from './table/cross-sections.ts'
import { readPlaces, type Places } from './table/points.ts'

export interface Located {
  reading: ReadContext
  content: Content
  extent: Extent
  /** Undefined for plain metres, or plain feet. */
  system?: System
  coordinateUnit?: string
  /** A table's x and y. */
  places?: Places
}

function* pointsOf(features: Feature[]): Generator<Point> {
  for (const { polygons, lines, heights, points = [] } of features)
    for (const run of [...polygons.flat(), ...lines, ...heights, points])
      for (const [x, y] of run) yield [x, y]
}

function measure(
  reading: ReadContext,
  content: Content,
  use: 'shape' | 'field',
): Omit<Located, 'reading' | 'content'> {
  const { system, coordinateUnit } = content
  switch (content.kind) {
    case 'mesh':
      return { system, extent: boxOf(pairsOf(content.mesh)) }
    case 'raster':
      return { system, coordinateUnit, extent: rasterExtent(content.affine, content.grid) }
    case 'image':
      return { system, coordinateUnit, extent: rasterExtent(content.affine, content) }
    case 'outline':
      return { system, extent: boxOf(pointsOf(content.features)), coordinateUnit }
    case 'table': {
      const places =
        use === 'field' ? sectionPlaces(reading, content.table) : readPlaces(reading, content.table, 0)
      return {
        system: places.system,
        extent: boxOf(pairsOf(places)),
        coordinateUnit: places.coordinateUnit,
        places,
      }
    }
  }
}

export function locate(reading: ReadContext, content: Content, use: 'shape' | 'field'): Located {
  const found = measure(reading, content, use)
  if (found.extent[0] > found.extent[2])
    refuse(reading, {
      cause: 'The file has no polygon, no line and no point with a height.',
      remedy: 'Export the layer that has the shapes.',
    })
  if (!found.extent.every((value) => Math.abs(value) < 1e12))
    refuse(reading, {
      cause: 'The file has coordinates that are too large to be real.',
      remedy: 'Remove the points that have no true position.',
    })
  return {
    ...found,
    reading,
    content,
    system: declaredSystem(reading, { ...content, system: found.system }, found.extent),
  }
}
