// As much of a case as can be drawn while it is being edited, with all that is wrong with it.
import type { Draft } from '../case/schema.ts'
import type { Point, Problem } from '../base/errors.ts'
import { cellSteps } from './cell-steps.ts'
import type { Mesh } from '../mesh/mesh.ts'
import { edgeLines } from '../mesh/outline.ts'
import { assemble } from './assemble.ts'
import { BuildContext, createBuildCache, NO_FILES, type BuildCache } from './context.ts'
import type { Domain } from './domain.ts'
import type { CaseInputs } from './inputs.ts'
import type { Model } from './model.ts'
import { DEFAULT_GRAVITY } from './settings.ts'
import { stretchLines } from './stretches.ts'
import type { Structure } from './structure-types.ts'

export { createBuildCache, type BuildCache }

export interface BuiltDraft {
  /** The same object for as long as the cache holds it. */
  mesh?: Mesh
  bed?: Float32Array
  /** In the case's own law. */
  friction?: Float32Array
  initialDepth?: Float32Array
  /** The time step (s) that each cell allows. */
  cellStep?: Float32Array
  namedLines: { name: string; lines: Point[][] }[]
  materials: string[]
  /** Where each of the draft's boundaries lies: no lines if it cannot be placed. */
  boundaries: Point[][][]
  /** Null where one cannot be laid. */
  structures: (Structure | null)[]
  crs: string | null
  errors: Problem[]
  warnings: Problem[]
  /** There is one if the draft has a mesh and no errors. */
  model?: Model
}

const single = (values: Float64Array | undefined): Float32Array | undefined =>
  values && new Float32Array(values)

export async function buildDraft(
  draft: Draft,
  inputs: CaseInputs = NO_FILES,
  cache: BuildCache = createBuildCache(),
): Promise<BuiltDraft> {
  const context = new BuildContext(draft, inputs, cache, true)
  const { domain, bed, friction, initial, stretches = [], structures = [], model } = await assemble(context)
  return {
    mesh: domain?.mesh,
    bed: single(bed),
    friction: single(friction),
    initialDepth: single(initial?.depth),
    cellStep: domain && stepsOf(domain.mesh, initial?.depth, draft.gravity ?? DEFAULT_GRAVITY),
    namedLines: domain ? namedLines(domain) : [],
    materials: domain?.materials.map(({ name }) => name) ?? [],
    boundaries: (draft.boundaries ?? []).map((_, k) =>
      domain && stretches[k] ? stretchLines(domain.mesh, stretches[k]) : [],
    ),
    structures: structures.map((structure) => structure ?? null),
    crs: context.crs,
    errors: context.errors,
    warnings: context.warnings,
    model,
  }
}

const unitSteps = new WeakMap<Mesh, Float64Array>()

/** A cell that starts shallow or dry may well flood, so it counts as having the mean depth, or 1 m if all is dry. */
function stepsOf(mesh: Mesh, depth: Float64Array | undefined, gravity: number): Float32Array {
  if (!unitSteps.has(mesh)) unitSteps.set(mesh, cellSteps(mesh, new Float64Array(mesh.x.length).fill(1), 1))
  const wet = depth?.filter((value) => value > 0) ?? new Float64Array()
  const usual = wet.reduce((sum, value) => sum + value, 0) / wet.length || 1
  return new Float32Array(unitSteps.get(mesh)!).map(
    (step, node) => step / Math.sqrt(gravity * Math.max(depth?.[node] ?? 0, usual)),
  )
}

function namedLines({ mesh, lines }: Domain): BuiltDraft['namedLines'] {
  if (mesh.kind === 'channel')
    return (['west', 'east'] as const).map((name) => ({ name, lines: stretchLines(mesh, name) }))
  return lines.map(({ name, edges }) => ({ name, lines: edgeLines(mesh, edges) }))
}
