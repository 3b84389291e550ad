// A case whose own "crs" is in degrees or feet, brought onto a grid in metres.
import {
  boxOf,
  fileReferences,
  InputError,
  mapReferences,
  type Case,
  type Point,
} from '../../solver/index.ts'
import { CaseFiles } from './case-inputs.ts'
import { fitsDegrees, modellingSystem, projectionBetween } from './coordinates/projection.ts'
import { codeNumber, systemOfCode } from './coordinates/system.ts'
import type { FileStore } from './files.ts'
import type { Reference } from './read-context.ts'

/** The keys under which every list of numbers is a position. */
const PLACE_KEYS = new Set([
  'at',
  'centre',
  'on',
  'line',
  'outline',
  'banks',
  'centreline',
  'holes',
  'breaklines',
  'in',
  'points',
  'sections',
  'marks',
  'from',
  'to',
])
/** Their keys are the user's own names, or as in the wind's "from", no places. */
const RECORD_KEYS = new Set(['wind', 'concentration', 'mass'])

function mapPlaces(part: unknown, move: (point: Point) => Point, isPlace = false): unknown {
  if (typeof part !== 'object' || part === null) return part
  if (!Array.isArray(part)) {
    if (
      'x' in part ||
      ('profile' in part && !('quantity' in part)) ||
      'rectangle' in part ||
      'cells' in part ||
      'faces' in part
    )
      throw new InputError({
        place: 'crs',
        cause:
          'A rectangle, a channel, a band or a profile is in metres along x, which a system in degrees or feet does not have.',
        remedy: 'Remove "crs", or give a grid in metres.',
      })
    return Object.fromEntries(
      Object.entries(part).map(([key, value]) => [
        key,
        RECORD_KEYS.has(key) ? value : mapPlaces(value, move, PLACE_KEYS.has(key)),
      ]),
    )
  }
  const [x, y, ...rest] = part as number[]
  return isPlace && typeof x === 'number'
    ? [...move([x, y]), ...rest]
    : part.map((entry) => mapPlaces(entry, move, isPlace))
}

/** Its typed positions are projected, and each file that declares no system is declared to be in the case's. */
export async function metricCase(given: Case, files: FileStore): Promise<Case> {
  const { crs, mesh, bed, background, friction, initial, substances, observations } = given
  const from = crs === undefined ? undefined : systemOfCode(codeNumber(crs))
  if (!from || from.metric) return given
  // Among degrees, a position that cannot be one is already on the grid.
  const isInSystem = (point: Point): boolean => !from.geographic || fitsDegrees(boxOf([point]))
  const known: Point[] = []
  const undeclared = new Set<string>()
  const inputs = new CaseFiles({}, files)
  const located = [
    mesh,
    bed,
    background,
    friction,
    initial,
    substances,
    given.infiltration,
    given.rain?.map((rain) => rain.in),
    observations?.filter((entry) => 'marks' in entry),
  ]
  const shapes = new Set('file' in mesh ? [] : fileReferences(mesh).map(({ file }) => file))
  mapPlaces(mesh, (point) => (isInSystem(point) && known.push(point), point))
  for (const reference of fileReferences(located) as Reference[]) {
    const { system, extent } = await inputs.locate(reference, shapes.has(reference.file) ? 'shape' : 'field')
    const corner: Point = [extent[0], extent[1]]
    const takesCase =
      !system && reference.crs === undefined && reference.coordinateUnit === undefined && isInSystem(corner)
    if (takesCase) undeclared.add(reference.file)
    const toCase = takesCase ? undefined : projectionBetween(system?.definition, from.definition)
    if (known.length === 0 && (takesCase || toCase))
      known.push(...[corner, [extent[2], extent[3]] as Point].map((point) => toCase?.forward(point) ?? point))
  }
  const to = known.length > 0 ? modellingSystem(from, boxOf(known)) : undefined
  const projection = projectionBetween(from.definition, to?.definition)
  if (!to || !projection)
    throw new InputError({
      place: 'crs',
      cause: `The case's coordinates do not fit ${from.name}.`,
      remedy: 'Give longitude before latitude, or give the system that they are in.',
    })
  const moved = mapPlaces(given, (point) => (isInSystem(point) ? projection.forward(point) : point)) as Case
  return {
    ...mapReferences(moved, (reference) =>
      undeclared.has(reference.file) && reference.crs === undefined ? { ...reference, crs } : reference,
    ),
    crs: to.code,
  }
}
