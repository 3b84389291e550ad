// What a column's heading says: its name, its unit and what it holds.
import { plainName, roleOf, type Role } from '../names.ts'
import { DIMENSIONS, parseUnit, type Dimension } from '../units.ts'

export interface Heading {
  /** As the file has it. */
  heading: string
  /** Without the unit. */
  name: string
  /** As written, which may be no unit that we know. */
  unit?: string
  role?: Role
}

/** USGS columns, by their names or by the parameter code within them. */
const USGS_COLUMNS: [RegExp, Role | undefined, string?][] = [
  [/^\d+_\d{5}.*_cd$|^(year_last_pk|shift|ag_[dt][tm])$/i, 'flag'],
  [/^\d+_00060(_|$)|^(peak_va|discharge_va|dep)$/i, 'discharge', 'ft3/s'],
  [/^\d+_(00065|00062|62614|62615|63160|72020)(_|$)|^((ag_)?gage_ht|gage_height_va|indep)$/i, 'level', 'ft'],
  [/^\d+_30208(_|$)/, 'discharge', 'm3/s'],
  [/^\d+_30207(_|$)/, 'level', 'm'],
  [/^\d+_(00055|72255)(_|$)/, 'speed', 'ft/s'],
  [/^\d+_(00061|72137)(_|$)/, 'discharge', 'ft3/s'],
  [/^\d+_00010(_|$)/, undefined, '°C'],
  [/^\d+_00095(_|$)/, undefined, 'µS/cm'],
  [/^\d+_00300(_|$)/, 'concentration', 'mg/L'],
]

export function usgsParameter(code: string): Pick<Heading, 'role' | 'unit'> | undefined {
  const found = USGS_COLUMNS.find(([pattern]) => pattern.test(`0_${code}`))
  return found && { role: found[1], unit: found[2] }
}

/** Some units are of one quantity only. */
export function roleOfUnit(unit: string | undefined): Role | undefined {
  const dimension = parseUnit(unit ?? '')?.dimension
  return dimension === 'discharge' || dimension === 'time' || dimension === 'concentration'
    ? dimension
    : undefined
}

const ROLE_DIMENSIONS: Partial<Record<Role, Dimension>> = {
  ...DIMENSIONS,
  time: 'time',
  x: 'length',
  y: 'length',
  chainage: 'length',
  offset: 'length',
}

export const dimensionOf = (role: Role | undefined): Dimension | undefined => role && ROLE_DIMENSIONS[role]

/** The unit at the start of text such as "ft above datum" or "hours since release". */
export function leadingUnit(text: string): string | undefined {
  const words = text.trim().split(/\s+/, 6)
  for (let count = words.length; count > 0; count--) {
    const start = words
      .slice(0, count)
      .join(' ')
      .replace(/[,.;:]$/, '')
    if (parseUnit(start) && !(start === 'in' && words.length > 1)) return start
  }
  return undefined
}

function bracketedUnit(heading: string): Pick<Heading, 'name' | 'unit'> | undefined {
  for (const { 0: whole, 1: inside } of heading.matchAll(/[([{]([^()[\]{}]*)[)\]}]/g)) {
    const isUnknownUnit =
      /[/°%]|^[x×]? ?10+\b.*[a-z]|^(ms|weeks?|months?|years?|yrs?)$/i.test(inside) &&
      !/[dmy]{2}.[dmy]{2}/i.test(inside)
    const unit =
      leadingUnit(inside.replace(/^(in|en|em|[vw]|unit[eé]?:?) /i, '')) ??
      (isUnknownUnit ? inside.trim() : undefined)
    if (unit) return { name: heading.replace(whole, '').trim(), unit }
  }
  return undefined
}

/** As in flow_cfs, "Durchfluss in m³/s" or "t/h". The "min" of level_min is no unit, because a level is no time. */
function trailingUnit(heading: string): Pick<Heading, 'name' | 'unit'> | undefined {
  for (const gap of heading.matchAll(/(?: (?:in|en))?[\s_,/-]+|(?<=[a-z]{2})(?=[A-Z])/g)) {
    const name = heading.slice(0, gap.index)
    const unit = heading.slice(gap.index + gap[0].length).replace(/_per_|(?<=[3l]|m|ft)_(?=[sl]$)/i, '/')
    const dimension = unit.toLowerCase() === 'in' ? undefined : parseUnit(unit)?.dimension
    const wanted = dimensionOf(roleOf(name))
    const fits = wanted
      ? dimension === wanted || (dimension && dimension !== 'time' && unit.length > 1)
      : dimension && dimension !== 'time'
    if (name && fits && !parseUnit(heading)) return { name, unit }
  }
  return undefined
}

/** `below` is the cell of a row of units, if the table has one. */
export function parseHeading(text: string, below = ''): Heading {
  // Â is what a second conversion to UTF-8 leaves before a symbol.
  const heading = text
    .slice(0, 200)
    .replace(/\s+/g, ' ')
    .replace(/Â(?=[°²³µ])/g, '')
  const usgs = USGS_COLUMNS.find(([pattern]) => pattern.test(heading))
  if (usgs) return { heading, name: heading, role: usgs[1], unit: usgs[2] }
  const isUnitItself = parseUnit(heading) && !/^([hdms]|in)$/.test(plainName(heading))
  const { name, unit } = bracketedUnit(heading) ??
    trailingUnit(heading) ?? { name: heading, unit: isUnitItself ? heading : undefined }
  const given = unit ?? bracketedUnit(`(${below.slice(0, 60).replace(/[()[\]]/g, '')})`)?.unit
  // In "River km", the unit is also what names the column.
  const asChainage = /^(river|fluss|strom) ?(km|miles?)$/.test(plainName(heading)) ? 'chainage' : undefined
  return {
    heading,
    name: name || heading,
    unit: given,
    role: roleOf(name) ?? asChainage ?? roleOfUnit(given),
  }
}

/** As in "time in hours" or "Zeit [min]". */
export function timeUnitInNotes(notes: string[]): string | undefined {
  const stated = notes.flatMap((note) => [
    ...note
      .slice(0, 300)
      .matchAll(/\b(?:times?|zeit|temps|t)(?: units?)?(?: (?:is|are))?(?: in | en |\s*[([:=]\s*)(\p{L}+)/giu),
  ])
  return stated.map(([, unit]) => unit).find((unit) => parseUnit(unit)?.dimension === 'time')
}

/** A unit that a title gives, as in "Discharge in cfs" or "Unit: cm". */
export function unitInNotes(notes: string[]): Pick<Heading, 'unit' | 'role'> | undefined {
  for (const note of notes.map((text) => text.slice(0, 300))) {
    const stated = leadingUnit(/\b(?:units?|einheit|unité|unidad)\b[\s:=]+(.+)/iu.exec(note)?.[1] ?? '')
    if (stated && parseUnit(stated)?.dimension !== 'time') return { unit: stated }
    for (const { 0: gap, index } of note.matchAll(/ (?:in|en) |[([]|, /g)) {
      const unit = leadingUnit(note.slice(index + gap.length).replace(/[)\]].*/, ''))
      const role = roleOf(note.slice(0, index).replace(/(?<=[a-z]{3}[a-rt-z])s\b/g, ''))
      if (unit && role && role in DIMENSIONS && dimensionOf(role) === parseUnit(unit)?.dimension)
        return { unit, role }
    }
  }
  return undefined
}
