// Numbers are SI everywhere. They become US customary only here, on their way to and from people.
// As with a locale, the host says once which units are wanted. A `unit` below is always the SI one, as in "m³/s".
import type { Point } from '../base/errors.ts'
import { convertUnit, parseUnit, substanceUnit, unitBySymbol, usCustomary, type Unit } from '../base/units.ts'

export type UnitSystem = 'si' | 'us'

/** The grid on which positions are read and typed. */
export interface MapGrid {
  /** As in "EPSG:2965". Null for a local grid, and for a system that has no code. */
  crs: string | null
  name: string
  /** For proj4, where it is not the model's own system. */
  definition?: string
  symbol: string
  show(point: Point): Point
  /** Back to the model's own grid. */
  store(shown: Point): Point
}

/** A grid as plain data: `from` and `to` are for proj4. */
export type GridDefinition = Pick<MapGrid, 'crs' | 'name' | 'symbol'> & { from: string; to: string }

/** A `UnitChoice` as plain data. `crs` is the model's own. */
export interface UnitSetting {
  system: UnitSystem
  crs: string | null
  grid?: GridDefinition
}

export interface UnitChoice {
  system: UnitSystem
  /** Of a model that has a coordinate system. */
  grid?: MapGrid
}

let chosen: () => UnitChoice | undefined = () => undefined

/** `source` is asked at each use, so it may be reactive, or local to a task. */
export function readUnitsFrom(source: () => UnitChoice | undefined): void {
  chosen = source
}

export const unitSystem = (): UnitSystem => chosen()?.system ?? 'si'

export interface ShownUnit {
  symbol: string
  show(value: number): number
  /** Back to SI. */
  store(shown: number): number
}

const same = <Value>(value: Value): Value => value

function between(si: Unit, shown: Unit): ShownUnit {
  return {
    symbol: shown.symbol,
    show: (value) => convertUnit(value, si, shown),
    store: (value) => convertUnit(value, shown, si),
  }
}

/** How values in an SI unit are shown. One that the table does not have, such as a count, is shown as it is. */
export function shownUnit(unit: string): ShownUnit {
  if (unitSystem() === 'us') {
    const customary = usCustomary(unit)
    if (customary) return between(unitBySymbol(unit)!, customary)
    const [, what, per] = /^(.+) per (\S+)$/.exec(unit) ?? []
    if (what) {
      const [above, below] = [shownUnit(differenceUnit(what)), shownUnit(per)]
      const factor = above.show(1) / below.show(1)
      return scaled(`${above.symbol} per ${below.symbol}`, factor)
    }
    if (unit === '°C·m³') return scaled('°F·ft³', shownUnit('Δ°C').show(shownUnit('m³').show(1)))
  }
  return unconverted(unit)
}

export const unconverted = (symbol: string): ShownUnit => ({ symbol, show: same, store: same })

const scaled = (symbol: string, factor: number): ShownUnit => ({
  symbol,
  show: (value) => value * factor,
  store: (value) => value / factor,
})

/** "12.5 ft" as its number and its unit. The unit is empty if there is none. */
export function splitUnit(text: string): [number: string, unit: string] {
  const [, number = text, unit = ''] =
    /^(.*?\d[.,]?(?:e[+-]?\d+)?)\s*([\p{L}°√](?<!\de).*)$/iu.exec(text.trim()) ?? []
  return [number, unit]
}

/** A typed number in `unit`. It is in the unit `typed` or, with none, in the one shown. Undefined if the two do not fit. */
export function storedValue(
  value: number,
  typed: string,
  unit: string,
  shown = shownUnit(unit),
): number | undefined {
  if (typed === '' || typed === shown.symbol) return shown.store(value)
  if (typed === unit) return value
  const wanted = unitBySymbol(unit)
  const given = wanted && parseUnit(typed, [wanted.dimension])
  return given && convertUnit(value, given, wanted)
}

/** The unit of a difference between two values: a rise of 1 °C is not 33.8 °F. */
export const differenceUnit = (unit: string): string => (unit === '°C' ? 'Δ°C' : unit)

/** A local grid is in the unit of length. A coordinate system has a unit of its own. */
export function mapGrid(): MapGrid {
  const { symbol, show, store } = shownUnit('m')
  return (
    chosen()?.grid ?? {
      crs: null,
      name: 'a local grid',
      symbol,
      show: ([x, y]) => [show(x), show(y)],
      store: ([x, y]) => [store(x), store(y)],
    }
  )
}

/** The model's own grid, which is in metres whatever the units. */
export const ownGrid = (crs: string): MapGrid => ({ crs, name: crs, symbol: 'm', show: same, store: same })

type Counted = { name: string; unit?: string }

export const substanceNamed = <One extends Counted>(
  { substances }: { substances?: One[] },
  name: string,
): One | undefined => substances?.find((each) => each.name === name)

export const concentrationUnit = (substance?: Counted): string => substanceUnit(substance?.unit).unit

/** Of its loads and budgets. */
export const amountUnit = (substance?: Counted): string => substanceUnit(substance?.unit).amountUnit

/** The same array if there is nothing to convert. */
export function shownValues<Values extends ArrayLike<number>>(
  values: Values,
  unit: string,
): Values | Float64Array {
  const { show } = shownUnit(unit)
  return show === same ? values : Float64Array.from(values, show)
}
