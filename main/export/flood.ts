// A flood's outline, and its afflux against another, as the features of a GeoJSON file.
import {
  afflux,
  floodDepths,
  floodOutline,
  outlineAbove,
  polygonsArea,
  shownUnit,
  type Polygons,
} from '../../solver/index.ts'
import type { Feature } from './geojson.ts'
import type { ExportOptions } from './request.ts'
import { finished, frameAt, type Exportable } from './selection.ts'

/** Metres. */
const AFFLUX_STEPS = [0.01, 0.05, 0.1, 0.3]

function area(coordinates: Polygons, properties: Feature['properties']): Feature {
  return {
    type: 'MultiPolygon',
    coordinates,
    properties: {
      ...properties,
      unit: shownUnit('m').symbol,
      area: shownUnit('m²').show(polygonsArea(coordinates)),
    },
  }
}

/** The water at a time, or else all that was ever wet. `levels` are depths that it must exceed. */
export function floodFeatures(results: Exportable, { time, levels = [0] }: ExportOptions): Feature[] {
  if (time === undefined) finished(results.maxima, 'maxima')
  const depths = floodDepths(results, time === undefined ? undefined : frameAt(results, time))
  return levels.map((deeperThan) =>
    area(floodOutline(depths, shownUnit('m').store(deeperThan)), { deeperThan, time: time ?? null }),
  )
}

/** `levels` are changes of the highest level. */
export function affluxFeatures(
  results: Exportable,
  before: Exportable,
  { levels }: ExportOptions,
): Feature[] {
  for (const each of [results, before]) finished(each.maxima, 'maxima')
  const { show, store } = shownUnit('m')
  const { rise, wasDryNowWet, wasWetNowDry } = afflux(results, before)
  const beyond = (change: string, sign: number): Feature[] =>
    (levels ?? AFFLUX_STEPS.map(show)).map((by) =>
      area(
        outlineAbove(
          results.model.mesh,
          rise.map((value) => sign * value || 0),
          store(by),
        ),
        { change, by },
      ),
    )
  return [
    area(wasDryNowWet, { change: 'was dry, now wet', by: null }),
    area(wasWetNowDry, { change: 'was wet, now dry', by: null }),
    ...beyond('higher', 1),
    ...beyond('lower', -1),
  ]
}
