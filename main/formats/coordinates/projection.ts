import type { Extent } from '../../../preload/previews.ts'
import type { Point } from '../../../solver/index.ts'
import { proj4 } from '../libraries.ts'
import { LON_LAT, systemOfCode, utmSystem, type System } from './system.ts'

/** Both give NaN for a point that cannot be converted. */
export interface Projection {
  forward(point: Point): Point
  inverse(point: Point): Point
}

const guarded =
  (convert: (point: Point) => number[]) =>
  ([x, y]: Point): Point => {
    try {
      const [east, north] = convert([x, y])
      return Number.isFinite(east + north) ? [east, north] : [NaN, NaN]
    } catch {
      return [NaN, NaN]
    }
  }

/**
 * South Africa's grids count west and south, and Krovak's own counts south and west. proj4 counts east and north
 * regardless. Each change undoes itself, so it serves both ways.
 */
function axisChange(definition: string): (point: Point) => Point {
  if (/\+axis=wsu|South.Orientated/i.test(definition)) return ([x, y]) => [-x, -y]
  if (/\+axis=swu|"Krovak".*"XY_Plane_Rotation",\s*0(\.0*)?\]/is.test(definition)) return ([x, y]) => [-y, -x]
  return ([x, y]) => [x, y]
}

/** Undefined where proj4 does not know one of the two. */
export function projectionBetween(from: string | undefined, to: string | undefined): Projection | undefined {
  if (from === undefined || to === undefined) return undefined
  try {
    const converter = proj4()(from, to)
    const [source, target] = [from, to].map(axisChange)
    return {
      forward: guarded((point) => target(converter.forward(source(point)))),
      inverse: guarded((point) => source(converter.inverse(target(point)))),
    }
  } catch {
    return undefined
  }
}

export function scaling(factor: number): Projection {
  return { forward: ([x, y]) => [x * factor, y * factor], inverse: ([x, y]) => [x / factor, y / factor] }
}

export const centreOf = ([minX, minY, maxX, maxY]: Extent): Point => [(minX + maxX) / 2, (minY + maxY) / 2]

export function* pairsOf({ x, y }: { x: ArrayLike<number>; y: ArrayLike<number> }): Generator<Point> {
  for (let i = 0; i < x.length; i++) yield [x[i], y[i]]
}

export const fitsDegrees = ([minX, minY, maxX, maxY]: Extent): boolean =>
  minX >= -181 && maxX <= 361 && minY >= -91 && maxY <= 91

/** A flume starts near (0, 0). A river in degrees is a small thing far from it. */
export function looksLikeDegrees(extent: Extent): boolean {
  const span = Math.max(extent[2] - extent[0], extent[3] - extent[1])
  return fitsDegrees(extent) && span > 0 && span < 5 && Math.hypot(...centreOf(extent)) > 5 * span
}

/** The system in which to model something that is given in this one: itself, or else the UTM zone of its centre. */
export function modellingSystem(system: System, extent: Extent): System | undefined {
  if (system.metric) return system
  const centre = projectionBetween(system.definition, systemOfCode(LON_LAT).definition)?.forward(
    centreOf(extent),
  )
  return centre && Math.abs(centre[1]) <= 90 ? utmSystem(centre) : undefined
}
