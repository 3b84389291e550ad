// Coordinate systems as .prj files describe them: in WKT, or in ArcInfo's older keywords.
import { proj4 } from '../libraries.ts'
import { datumNamed, isRough, NONE, type Datum } from './datums.ts'
import { projectionBetween } from './projection.ts'
import { CLOSE_ENOUGH, indexEntry, systemOfCode, type Shift, type System } from './system.ts'

const SAME_PLACE = 0.01
/** The equatorial radius of WGS 84 and GRS 80. */
const MODERN_RADIUS = 6_378_137

interface Parsed {
  projName?: string
  to_meter?: number
  a: number
  datum?: { datum_params?: number[] }
}

/** Goes by what proj4 will apply: a definition may name a known datum and still carry no shift. */
function shiftOf(parsed: Parsed, datum: Datum | undefined): Shift {
  const moves = Math.hypot(...(parsed.datum?.datum_params ?? []).slice(0, 3)) >= CLOSE_ENOUGH
  if (moves) return datum && !isRough(datum) ? 'good' : 'rough'
  return (datum ? datum.shift === NONE : Math.abs(parsed.a - MODERN_RADIUS) < 0.5) ? 'good' : 'unknown'
}

/** The datum's grid that puts points where this definition does, to a centimetre. */
function matchingGrid(definition: string, datum: Datum): System | undefined {
  const { x0 = 0, y0 = 0 } = proj4().Proj(definition) as { x0?: number; y0?: number }
  const geographic = proj4().Proj(definition) as { a: number; b: number }
  const lonLat = `+proj=longlat +a=${geographic.a} +b=${geographic.b}`
  const own = projectionBetween(definition, lonLat)
  const probe: [number, number] = [x0 + 30_000, y0 + (y0 >= 1e7 ? -4e6 : 40_000)]
  const place = own?.forward(probe)
  const code = datum.grids.find((grid) => {
    const { definition } = systemOfCode(grid)
    const zone = Number(/\+zone=(\d+)/.exec(definition ?? '')?.[1])
    if (!place || Math.abs(6 * zone - 183 - place[0]) > 6) return false
    const back = projectionBetween(definition, lonLat)?.inverse(place)
    return back && Math.hypot(back[0] - probe[0], back[1] - probe[1]) < SAME_PLACE
  })
  return code === undefined ? undefined : systemOfCode(code)
}

/** A system that has no code of its own. It gets one if it turns out to be a well-known grid. */
export function describedSystem(
  name: string,
  definition: string,
  datum: Datum | undefined,
): System | undefined {
  if (!projectionBetween(definition, 'WGS84')) return undefined
  const parsed = proj4().Proj(definition) as Parsed
  const geographic = parsed.projName === 'longlat'
  if (geographic && datum) return systemOfCode(datum.code)
  const known = datum && matchingGrid(definition, datum)
  if (known) return known
  const unitLength = geographic ? 1 : (parsed.to_meter ?? 1)
  const isMercator = /^(merc|popular|equidistant_cyl|plate)/i.test(parsed.projName ?? '')
  const metric = !geographic && unitLength === 1 && !isMercator
  return {
    name,
    definition,
    metric,
    geographic,
    unitLength,
    datum: String(datum?.code ?? definition),
    shift: shiftOf(parsed, datum),
  }
}

/** The text of the first element that has one of these keywords, from the keyword to its closing bracket. */
function element(wkt: string, keywords: RegExp): string | undefined {
  const start = wkt.search(keywords)
  let depth = 0
  for (const token of start < 0 ? [] : wkt.slice(start).matchAll(/"[^"]*"|[[\]]/g)) {
    if (token[0] === '[') depth++
    if (token[0] === ']' && --depth === 0) return wkt.slice(start, start + token.index + 1)
  }
  return undefined
}

const nameIn = (wkt: string | undefined): string => /"([^"]*)"/.exec(wkt ?? '')?.[1] ?? ''

function horizontalSystem(wkt: string): System | undefined {
  const code = Number(/(?:AUTHORITY|ID)\[\s*"EPSG",\s*"?(\d+)"?\s*\]\s*\]$/i.exec(wkt)?.[1])
  if (indexEntry(code)) return systemOfCode(code)
  if (/web.?mercator|pseudo.?mercator|auxiliary.?sphere/i.test(wkt)) return systemOfCode(3857)
  const datum = datumNamed(nameIn(element(wkt, /\b(DATUM|ENSEMBLE)\[/i)))
  const spheroid = element(wkt, /\bSPHEROID\[/i)
  const needsShift = datum && spheroid && !/TOWGS84/i.test(wkt)
  const definition = needsShift ? wkt.replace(spheroid, () => `${spheroid},TOWGS84[${datum.shift}]`) : wkt
  return describedSystem(nameIn(wkt), definition, datum)
}

export function systemOfWkt(text: string): System | undefined {
  // proj4 passes over the name that ESRI gives the meridian of New Zealand's old grid.
  const wkt = text.replace(/\s*\n\s*/g, '').replace(/"Longitude_Of_Origin"/i, '"Central_Meridian"')
  const horizontal = element(wkt, /\b(PROJCS|PROJCRS|GEOGCS|GEOGCRS|GEODCRS)\[/i)
  const system = horizontal === undefined ? undefined : horizontalSystem(horizontal)
  const vertical = element(wkt, /\bVERT(_?CS|CRS)\[/i)
  return system && vertical
    ? { ...system, heightUnit: nameIn(element(vertical, /UNIT\[/i)) || undefined }
    : system
}

function systemOfKeywords(text: string): System | undefined {
  const value = (keyword: string): string =>
    new RegExp(`^${keyword}[ \\t]+(\\S+)`, 'im').exec(text)?.[1].toUpperCase() ?? ''
  const datum = datumNamed(value('Datum') || value('Spheroid'))
  if (!datum) return undefined
  const heightUnit = value('Zunits') === 'FEET' ? 'ft' : undefined
  if (value('Projection') === 'GEOGRAPHIC' && value('Units') === 'DD')
    return { ...systemOfCode(datum.code), heightUnit }
  const zone = Number(value('Zone'))
  if (value('Projection') !== 'UTM' || value('Units') !== 'METERS' || !zone) return undefined
  const south = zone < 0 || Number(value('Yshift')) === 1e7
  const base = systemOfCode(datum.code).definition ?? ''
  const definition = base.replace(
    '+proj=longlat',
    `+proj=utm +zone=${Math.abs(zone)}${south ? ' +south' : ''}`,
  )
  const system = describedSystem(`UTM zone ${zone}`, definition, datum)
  return system && { ...system, heightUnit }
}

/** Undefined where the text is not understood. */
export function systemOfPrj(text: string): System | undefined {
  const code = /^\s*EPSG:(\d+)\s*$/i.exec(text)?.[1]
  if (code) return systemOfCode(Number(code))
  return /^Projection\b/im.test(text) && !text.includes('[') ? systemOfKeywords(text) : systemOfWkt(text)
}
