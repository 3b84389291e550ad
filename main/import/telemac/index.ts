// A TELEMAC-2D model as a case.
import { quoted, type Case } from '../../../solver/index.ts'
import { COMPARED_DEPTH, type Conversion, type ImportedModel } from '../conversion.ts'
import { NodalFields, nodalFile } from '../nodal-file.ts'
import { boundariesOf } from './boundaries.ts'
import { rainOf, sectionsOf, sourcesOf, windOf } from './forcing.ts'
import { frictionOf, viscosityOf } from './friction.ts'
import { depthIn, findResults, geometryOf, variableIn, type TelemacModel } from './model.ts'
import { bedOf, clockOf, restartFrame, startOf, timing } from './state.ts'
import { Steering } from './steering.ts'
import { structuresOf } from './structures.ts'
import { qualityOf } from './tracers.ts'

const MESH_FILE = 'mesh.slf'
/** Times are stored in single precision, and a run of varying steps ends a little late. */
const TIME_SLACK = 1.001

/** The last of TELEMAC's frames that the run reaches. */
function computedLevels(
  { conversion, results, mesh, clock }: TelemacModel,
  duration: number,
): Case['observations'] {
  if (!results) return undefined
  let last = results.frames - 1
  while (last > 0 && results.frame(last).time - clock.start > duration * TIME_SLACK) last--
  const { time, variables } = results.frame(last)
  const depth = depthIn(variables, mesh.bed)
  const elapsed = time - clock.start
  if (!depth || elapsed <= 0 || elapsed > duration * TIME_SLACK) {
    conversion.leaveOut(
      'The results',
      results.name,
      'They have no levels within this run, and are not compared with.',
    )
    return undefined
  }
  const level = variableIn(variables, 'level') ?? depth.map((value, node) => value + mesh.bed[node])
  const least = Math.min(COMPARED_DEPTH, depth.reduce((most, value) => Math.max(most, value)) / 10)
  const wet = [...depth.keys()].filter((node) => depth[node] > least)
  return conversion.levels(
    'TELEMAC’s levels',
    Math.min(elapsed, duration),
    wet.map((node) => [mesh.x[node], mesh.y[node], level[node]]),
  )
}

function leaveOutEquations({ conversion, steering }: TelemacModel): void {
  const fortran = steering.text('fortranFile')
  if (fortran)
    conversion.leaveOut(
      `The user Fortran ${quoted(fortran)}`,
      steering.where('fortranFile'),
      'It is never run. Whatever it does to the bed, friction, boundaries or sources during the run is absent.',
    )
  if (/BOUSSINESQ/i.test(steering.text('equations') ?? ''))
    conversion.leaveOut(
      'Boussinesq’s equations',
      steering.where('equations'),
      'Saint-Venant’s are solved, so short waves travel too fast.',
    )
  if (steering.text('weatherFile'))
    conversion.leaveOut(
      'The atmospheric data, other than wind',
      steering.where('weatherFile'),
      'Any rain, air pressure or heat exchange that it gives is absent.',
    )
  steering.leaveOutOthers()
}

/** A closed, level tank stays as it is, and needs no flow to be computed step by step. */
function isStill(
  { initial, boundaries, sources, structures, rain, wind }: Case,
  { mesh: { bed } }: TelemacModel,
): boolean {
  const isLevel =
    typeof initial?.level === 'number' ||
    (typeof initial?.depth === 'number' && bed.every((z) => z === bed[0]))
  return (
    isLevel &&
    !initial?.velocity &&
    !wind &&
    [boundaries, sources, structures, rain].every((list) => !list?.length)
  )
}

export function importTelemac(conversion: Conversion): ImportedModel {
  const steering = new Steering(conversion, conversion.name)
  const geometry = geometryOf(conversion, steering)
  if (steering.flag('spherical'))
    steering.refuse(
      'spherical',
      'is on, and Thalweg works on a flat grid',
      'Project the mesh to metres, and turn it off.',
    )
  const nodes = geometry.mesh.x.length
  const results = findResults(conversion, steering, nodes)
  const restart = restartFrame(conversion, steering, nodes)
  const [x, y] = [geometry.mesh.x, geometry.mesh.y].map((values, axis) =>
    values.map((value) => value + geometry.origin[axis]),
  )
  const file = conversion.addFile(MESH_FILE, '')
  const model: TelemacModel = {
    ...{ conversion, steering, geometry, results },
    mesh: { ...geometry.mesh, x, y, bed: bedOf({ conversion, steering, geometry, results }) },
    clock: clockOf(steering, restart?.time),
    fields: new NodalFields(file),
  }
  leaveOutEquations(model)
  const { duration, startDate } = timing(model)
  const { initial, depth, frame } = startOf(model, restart?.variables)
  const quality = qualityOf(model, frame)
  const tracers = quality.substances.map(({ name }) => name)
  const viscosity = viscosityOf(model)
  const draft: Case = {
    name: steering.text('title')?.slice(0, 200) ?? conversion.name,
    duration,
    startDate,
    gravity: steering.has('gravity') ? steering.number('gravity', 0) : undefined,
    crs: geometry.system?.metric ? geometry.system.code : undefined,
    mesh: { file, boundaryFile: conversion.addFile('boundaries.cli', steering.file('boundaryFile').source) },
    friction: frictionOf(model, depth),
    initial,
    boundaries: boundariesOf(model, depth, tracers),
    sources: sourcesOf(model, tracers),
    structures: structuresOf(model),
    rain: rainOf(model, tracers, duration),
    wind: windOf(model),
    sections: sectionsOf(model),
    flow: viscosity === undefined ? undefined : { viscosity },
    ...quality,
    observations: computedLevels(model, duration),
  }
  if (isStill(draft, model)) draft.flow = { ...draft.flow, steady: true }
  conversion.addFile(
    MESH_FILE,
    nodalFile(model.mesh, new Map([['BOTTOM', model.mesh.bed], ...model.fields.variables])),
  )
  return conversion.finish('TELEMAC-2D', draft)
}
