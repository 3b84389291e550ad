// What every part of a TELEMAC import works from: the steering file, the mesh, and the model's own results.
import { posix } from 'node:path'
import { InputError, pointOf, quoted, type Point, type RawMesh } from '../../../solver/index.ts'
import type { NodeVariable } from '../../formats/content.ts'
import { isSelafin, openSelafin, type Selafin } from '../../formats/mesh/selafin.ts'
import { plainName } from '../../formats/names.ts'
import { refuse, type ReadContext } from '../../formats/read-context.ts'
import { tidyPoint, type Conversion } from '../conversion.ts'
import type { NodalFields } from '../nodal-file.ts'
import type { Keyword } from './keywords.ts'
import type { Steering } from './steering.ts'
import { refuseLine, type Clock, type Line } from './tables.ts'

export interface TelemacModel {
  conversion: Conversion
  steering: Steering
  geometry: Selafin
  /** With the origin of the geometry's header added. */
  mesh: RawMesh & { bed: Float64Array }
  results?: Selafin & { name: string }
  clock: Clock
  fields: NodalFields
}

const VARIABLES = {
  bed: /^(bottom|fond)$/,
  level: /^(free surface|surface libre)$/,
  depth: /^(water depth|hauteur d eau)$/,
  u: /^(velocity|vitesse) u$/,
  v: /^(velocity|vitesse) v$/,
  friction: /^(bottom friction|frottement|friction)$/,
  zone: /^(fric(tion)? id|id frottement)$/,
}

export const variableIn = (frame: NodeVariable[], what: keyof typeof VARIABLES): Float64Array | undefined =>
  frame.find(({ name }) => VARIABLES[what].test(plainName(name)))?.read()

/** From the frame's depths, or else from its levels. */
export function depthIn(frame: NodeVariable[], bed: Float64Array): Float64Array | undefined {
  const depth =
    variableIn(frame, 'depth') ?? variableIn(frame, 'level')?.map((level, node) => level - bed[node])
  return depth?.map((value) => Math.max(value, 0))
}

export function selafinOf(steering: Steering, key: Keyword, nodes?: number): Selafin {
  const reading = steering.file(key)
  if (!isSelafin(reading.source.read(0, 4)))
    refuse(reading, {
      cause: 'This is not a SELAFIN file: it is damaged, or in another format such as MED.',
      remedy: 'Copy it again, or convert it to SELAFIN with TELEMAC’s converter.',
    })
  const file = openSelafin(reading)
  if (nodes !== undefined && file.mesh.x.length !== nodes)
    refuse(reading, {
      cause: `It has ${file.mesh.x.length} nodes, and the geometry has ${nodes}.`,
      remedy: 'Use the files that were made with this mesh.',
    })
  return file
}

/** The results or reference file, or the one that TELEMAC's examples keep in its place, with f2d_ in its name. */
export function findResults(
  conversion: Conversion,
  steering: Steering,
  nodes?: number,
): TelemacModel['results'] {
  const results = steering.text('resultsFile')
  const kept = [results, posix.basename(conversion.name).replace(/\.cas$/i, '.slf')].map((name) =>
    name?.replace(/\b[rt]2d_/, 'f2d_'),
  )
  for (const name of new Set([results, steering.text('referenceFile'), ...kept])) {
    if (!name || !isSelafin(conversion.folder.open(name)?.read(0, 4) ?? new Uint8Array())) continue
    const skip = (why: string): void =>
      conversion.leaveOut('The results', name, `${why} They are not compared with.`)
    try {
      const file = openSelafin(conversion.read(name))
      file.variables.forEach((variable) => variable.read())
      if ((nodes === undefined || file.mesh.x.length === nodes) && file.frames > 0) return { ...file, name }
      skip('They are empty, or of another mesh.')
    } catch (error) {
      if (!(error instanceof InputError)) throw error
      skip(error.problem.cause)
    }
  }
  return undefined
}

/** Results hold the mesh and the bed too, so they can stand in for a geometry that is missing. */
export function geometryOf(conversion: Conversion, steering: Steering): Selafin {
  const name = steering.text('geometryFile')
  const results = name && !conversion.folder.open(name) ? findResults(conversion, steering) : undefined
  if (!results?.mesh.bed) return selafinOf(steering, 'geometryFile')
  conversion.leaveOut(
    `The geometry ${quoted(name!)}`,
    steering.where('geometryFile'),
    `It is missing. The mesh and the bed are those of ${quoted(results.name)}, which may lack its friction.`,
  )
  return { ...results, variables: results.frame(0).variables }
}

/** Nodes are numbered from 1. */
export const hasNode = ({ mesh }: TelemacModel, node: number): boolean =>
  Number.isInteger(node) && node >= 1 && node <= mesh.x.length

export const nodePoint = (model: TelemacModel, node: number, reading: ReadContext, at: Line): Point =>
  hasNode(model, node)
    ? tidyPoint(pointOf(model.mesh, node - 1))
    : refuseLine(reading, at, `The mesh has no node ${node}.`)

/** A position in the steering file leaves out the geometry's origin, unless it already lies on the mesh with it. */
export function placed({ geometry: { origin }, mesh }: TelemacModel, [x, y]: Point): Point {
  const gap = (px: number, py: number): number =>
    mesh.x.reduce((least, nx, node) => Math.min(least, Math.hypot(nx - px, mesh.y[node] - py)), Infinity)
  const isLocal = origin.some(Boolean) && gap(x + origin[0], y + origin[1]) < gap(x, y)
  return tidyPoint(isLocal ? [x + origin[0], y + origin[1]] : [x, y])
}
