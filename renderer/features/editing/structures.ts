// Structures and rain as things of a draft: how they are first made, and where they lie.
import {
  distance,
  interpolate,
  meshLocator,
  Polyline,
  structureKind,
  type Draft,
  type Point,
  type StructureInput,
  type StructureKind,
} from '../../../solver/index.ts'
import type { Selection } from '../../state/entity-types.ts'
import { freeName } from '../../state/names.ts'
import { useProject } from '../../state/store.ts'
import { addItem } from './items.ts'

export function structurePoints(input: StructureInput): Point[] {
  const given = input[structureKind(input)!]
  return !given ? [] : 'line' in given ? given.line : [given.from, given.to]
}

/** A crest that has a level for each point keeps its shape: a new point takes the level between its neighbours'. */
function crestAlong(crest: number[], before: Point[], after: Point[]): number[] {
  if (before.length === after.length) return crest
  const known = after.map((point) => before.findIndex((other) => distance(point, other) === 0))
  return known.map((at, k) => {
    if (at >= 0) return crest[at]
    const near = [known[k - 1], known[k + 1]].filter((index) => index >= 0)
    const share = (k * (crest.length - 1)) / (after.length - 1)
    return near.length > 0
      ? near.reduce((sum, index) => sum + crest[index], 0) / near.length
      : crest[Math.round(share)]
  })
}

export function withStructurePoints(input: StructureInput, points: Point[]): StructureInput {
  const kind = structureKind(input)!
  const given = input[kind]!
  if (!('line' in given)) return { ...input, [kind]: { ...given, from: points[0], to: points.at(-1) } }
  const crest = input.weir?.crest
  const levels = Array.isArray(crest) ? { crest: crestAlong(crest, given.line, points) } : {}
  return { ...input, [kind]: { ...given, line: points, ...levels } }
}

function groundAt(point: Point): number {
  const { mesh, bed } = useProject().built ?? {}
  return mesh && bed ? Number(interpolate(meshLocator(mesh).closest(...point).stencil, bed).toFixed(2)) : 0
}

/** Sizes to start from, with levels that follow the terrain. */
export function usualStructure(kind: StructureKind, points: Point[]): Omit<StructureInput, 'name'> {
  const [from, to] = [points[0], points.at(-1)!]
  const line = new Polyline(points)
  const along =
    line.length > 0 ? Array.from({ length: 21 }, (_, k) => line.at((k * line.length) / 20)) : points
  const above = (metres: number): number => Number((Math.min(...along.map(groundAt)) + metres).toFixed(2))
  switch (kind) {
    case 'weir':
      return { weir: { line: points, crest: above(1) } }
    case 'gate':
      return { gate: { line: points, sill: above(0), opening: 0.5 } }
    case 'bridge':
      return { bridge: { line: points, soffit: above(3), deck: above(4) } }
    case 'pump':
      return { pump: { from, to, discharge: 0.5 } }
    case 'culvert': {
      const inverts: [number, number] = [groundAt(from), groundAt(to)]
      return {
        culvert: { from, to, inverts, diameter: 1.2, manning: 0.013, inlet: 'concrete-square-headwall' },
      }
    }
  }
}

export const addStructure = (draft: Draft, name: string, keys: Omit<StructureInput, 'name'>): Selection =>
  addItem(draft, 'structure', { name: freeName(name, draft.structures), ...keys })

export const addRain = (draft: Draft): Selection =>
  addItem(draft, 'rain', { name: freeName('Rain', draft.rain), intensity: 10 })
