// One scenario minus another, which may have other frame times, other substances and another mesh.
import { InputError } from '../base/errors.ts'
import { meshLocator } from '../mesh/locate.ts'
import type { Mesh } from '../mesh/mesh.ts'
import { firstAbove } from '../base/series.ts'
import { formatDuration } from '../presentation/format.ts'
import { valueIn } from './profile.ts'
import { depthVariable, type Mappable, mapValues, type MapVariable } from '../presentation/variables.ts'

const sameNodes = (a: Mesh, b: Mesh): boolean =>
  a.x.length === b.x.length && a.x.every((x, i) => x === b.x[i] && a.y[i] === b.y[i])

/** The same substance in the other scenario, by name. */
function counterpart(results: Mappable, other: Mappable, variable: MapVariable): MapVariable {
  if (!('substance' in variable)) return variable
  const { name } = results.model.substances[variable.substance]
  const substance = other.model.substances.findIndex((candidate) => candidate.name === name)
  if (substance >= 0) return { ...variable, substance }
  throw new InputError({
    cause: `The scenario "${other.model.name}" has no substance "${name}".`,
    remedy: 'Compare another quantity, or give the substances the same name.',
  })
}

/** Linear between the frames on either side of `time`. */
function valuesAt(results: Mappable, variable: MapVariable, time: number): Float64Array {
  if (!('frame' in variable)) return mapValues(results, variable)
  const { times } = results
  const slack = 1e-9 * time
  const before = firstAbove(times, time + slack) - 1
  if (before < 0 || time > times.at(-1)! + slack)
    throw new InputError({
      cause: `The scenario "${results.model.name}" has no results at ${formatDuration(time)}.`,
      remedy: 'Choose an earlier time, or run it for longer.',
    })
  const first = mapValues(results, { ...variable, frame: before })
  if (time <= times[before] + slack) return first
  const second = mapValues(results, { ...variable, frame: before + 1 })
  const share = (time - times[before]) / (times[before + 1] - times[before])
  return first.map((value, i) => value + share * (second[i] - value))
}

/** `results` minus `other`, at the same time and on the mesh of `results`. NaN outside the other's mesh. */
export function mapDifference(results: Mappable, other: Mappable, variable: MapVariable): Float64Array {
  const { mesh } = results.model
  if (mesh.kind !== other.model.mesh.kind)
    throw new InputError({
      cause: 'A 1D channel and a 2D mesh cannot be subtracted.',
      remedy: 'Compare their curves instead.',
    })
  const time = 'frame' in variable ? results.times[variable.frame] : 0
  const ours = mapValues(results, variable)
  const theirs = valuesAt(other, counterpart(results, other, variable), time)
  if (sameNodes(mesh, other.model.mesh)) return ours.map((value, i) => value - theirs[i])

  const locator = meshLocator(other.model.mesh)
  const mask = depthVariable(variable)
  const depth = mask && mask.kind !== variable.kind ? valuesAt(other, mask, time) : undefined
  return ours.map((value, i) => {
    const stencil = locator.stencil(mesh.x[i], mesh.y[i])
    const inWater = valueIn(stencil, theirs, depth)
    return value - (Number.isNaN(inWater) ? valueIn(stencil, theirs) : inWater)
  })
}
