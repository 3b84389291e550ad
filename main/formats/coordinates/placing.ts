// Brings a file's coordinates into the model's system.
import type { Extent } from '../../../preload/previews.ts'
import type { Question } from '../../../solver/index.ts'
import type { Content } from '../content.ts'
import { companion, refuse, warn, wholeFile, type ReadContext } from '../read-context.ts'
import { decodeBytes } from '../text/decode.ts'
import { givenUnit } from '../units.ts'
import { systemOfPrj } from './prj.ts'
import {
  centreOf,
  fitsDegrees,
  looksLikeDegrees,
  modellingSystem,
  projectionBetween,
  scaling,
  type Projection,
} from './projection.ts'
import { codeNumber, LON_LAT, systemOfCode, type System } from './system.ts'

const PRJ_BYTES = 1024 ** 2
const DEGREES_OR_METRES: Question = {
  key: 'crs',
  choices: [
    { value: 'EPSG:4326', label: 'Longitude and latitude (WGS 84)' },
    { value: 'local', label: 'Metres' },
  ],
}

export function companionSystem(reading: ReadContext): System | undefined {
  const prj = companion(reading, ['prj'])
  const text = prj && decodeBytes(wholeFile(prj, PRJ_BYTES))
  // HEC-RAS names its projects .prj too.
  if (!text?.trim() || /^\s*(LOCAL_CS|ENGCRS|Proj Title)/i.test(text)) return undefined
  const system = systemOfPrj(text)
  if (!system && !reading.reference.crs)
    warn(reading, {
      cause:
        'The coordinate system in its .prj file was not understood, so its coordinates are taken as metres on the model’s grid.',
      remedy: 'If they are not, set "crs" to their EPSG code.',
    })
  return system
}

/** The system that the file, its .prj or the user declares. Undefined means plain metres. */
export function declaredSystem(reading: ReadContext, content: Content, extent: Extent): System | undefined {
  const { crs, coordinateUnit } = reading.reference
  if (crs === 'local') return undefined
  const given = crs === undefined ? undefined : systemOfCode(codeNumber(crs))
  const own = content.system ?? companionSystem(reading)
  if (own?.code && given && own.code !== given.code && !(own.geographic && given.geographic))
    warn(reading, { cause: `The file declares ${own.name}, which was used in place of ${given.name}.` })
  let system = own?.code ? own : (given ?? own)
  const isDefault = content.kind === 'outline' && content.geographicByDefault
  const isPlain = coordinateUnit || (isDefault && content.coordinateUnit)
  if (!system && !isPlain && looksLikeDegrees(extent)) {
    warn(reading, {
      cause: isDefault
        ? 'The file names no coordinate system. As the GeoJSON standard says, it was read as degrees of longitude and latitude, and projected.'
        : 'The coordinates look like degrees of longitude and latitude, but nothing declares them so, and they were read as metres.',
      remedy: 'To settle it, set "crs" beside "file": "EPSG:4326" for degrees, or "local" for metres.',
      question: DEGREES_OR_METRES,
    })
    if (isDefault) system = systemOfCode(LON_LAT)
  }
  if (system?.geographic && !fitsDegrees(extent))
    refuse(reading, {
      cause: `The file is declared to be in degrees (${system.name}), but it lies around (${centreOf(extent).map(Math.round).join(', ')}).`,
      remedy: 'Give longitude before latitude, or set "crs" to "local" if these are metres.',
      question: { key: 'crs', choices: DEGREES_OR_METRES.choices.slice(1) },
    })
  return system
}

export function refuseSystem(reading: ReadContext, from: System, to?: System): never {
  return refuse(reading, {
    cause: `The file's coordinates cannot be converted from ${from.name} to ${to?.name ?? 'metres'}.`,
    remedy:
      'Check both systems. Reproject the file in a GIS, or set its "crs" to "local" to use its numbers as they are.',
  })
}

/** The system that a model made from this file alone would be in. */
export function systemFor(reading: ReadContext, system: System, extent: Extent): System {
  return modellingSystem(system, extent) ?? refuseSystem(reading, system)
}

/** Undefined where the coordinates stay as they are. */
export function projectionFor(
  reading: ReadContext,
  from: System,
  to: System,
  extent: Extent,
): Projection | undefined {
  if (from.code ? from.code === to.code : from.definition === to.definition) return undefined
  const projection = projectionBetween(from.definition, to.definition) ?? refuseSystem(reading, from, to)
  if (Number.isNaN(projection.forward(centreOf(extent))[0])) refuseSystem(reading, from, to)
  const shifts = [from.shift, to.shift]
  const doubt = shifts.includes('unknown')
    ? 'is not known, so the file may lie some hundreds of metres off'
    : shifts.includes('rough') && 'is known only roughly, so the file may lie tens of metres off, or more'
  if (doubt && from.datum !== to.datum)
    warn(reading, {
      cause: `The shift between the datums of ${from.name} and ${to.name} ${doubt}.`,
      remedy: 'Check it on the map, or reproject it in a GIS.',
    })
  return projection
}

/** For a file with no coordinate system, whose plan coordinates are in feet, say. */
export function unitScaling(reading: ReadContext, declared: string | undefined): Projection | undefined {
  const text = reading.reference.coordinateUnit ?? declared
  const factor = text === undefined ? 1 : givenUnit(reading, 'coordinateUnit', text, 'length').factor
  return factor === 1 ? undefined : scaling(factor)
}
