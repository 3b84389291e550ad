// Connections within and between 2D areas: their weirs and culverts.
import {
  between,
  distance,
  quoted,
  seriesFromPairs,
  valueAt,
  type InletName,
  type Point,
  type StructureInput,
} from '../../../solver/index.ts'
import { tidy, uniqueNames } from '../conversion.ts'
import { polylines, rowOf, single, type Row } from './hdf.ts'
import type { RasModel } from './model.ts'

const STRUCTURES = 'Geometry/Structures'
const CULVERTS = `${STRUCTURES}/Culvert Groups`
const [CIRCLE, BOX] = [1, 2]
/** The values of "Culverts Flap Gates". */
const [NO_REVERSE_FLOW, NO_FORWARD_FLOW] = [1, 2]

/** By HDS-5's chart, and its scale from 1. */
const INLETS: Record<number, InletName[] | undefined> = {
  1: ['concrete-square-headwall', 'concrete-groove-headwall', 'concrete-groove-projecting'],
  2: ['metal-headwall', 'metal-mitred', 'metal-projecting'],
  3: ['bevelled-ring'],
  8: ['box-flared-wingwalls', 'box-square-headwall', 'box-parallel-wingwalls'],
  10: ['box-chamfered-headwall', 'box-bevelled-headwall'],
}

/** A line with stations along it, from left to right as seen from upstream. */
class Stationed {
  readonly stations: number[] = [0]
  readonly #line: Point[]

  constructor(line: Point[]) {
    this.#line = line.filter((point, i) => i === 0 || distance(point, line[i - 1]) > 0)
    this.#line
      .slice(1)
      .forEach((point, i) => this.stations.push(this.stations[i] + distance(point, this.#line[i])))
  }

  /** The point at a station, moved downstream by `offset`. */
  at(station: number, offset = 0): Point {
    const k = Math.min(
      Math.max(
        this.stations.findLastIndex((own) => own <= station),
        0,
      ),
      this.#line.length - 2,
    )
    const [from, to] = [this.#line[k], this.#line[k + 1]]
    const length = distance(from, to)
    const [x, y] = between(from, to, (station - this.stations[k]) / length)
    return [x - (offset * (to[1] - from[1])) / length, y + (offset * (to[0] - from[0])) / length]
  }
}

function weirOf({ hdf, site }: RasModel, index: number, about: Row, line: Stationed): StructureInput['weir'] {
  const info = hdf.table(`${STRUCTURES}/Table Info`)[index]
  const [start, count] = ['Index', 'Count'].map((part) => Number(info?.[`Centerline Profile (${part})`] ?? 0))
  const data = hdf.numbers(`${STRUCTURES}/Profile Data`)
  if (!data || !(count > 1) || start < 0 || start + count > data.rows) return undefined
  const profile = Array.from({ length: count }, (_, k) => rowOf(data, start + k) as Point)
  const [first, last, length] = [profile[0][0], profile.at(-1)![0], line.stations.at(-1)!]
  // The profile is stretched to the line, and the two levels of a step get stations a little apart.
  let previous = -Infinity
  const along = profile.map(([station, level]): Point => [
    (previous = Math.max(((station - first) * length) / (last - first), previous + length / 1e5)),
    level,
  ])
  const crest = seriesFromPairs(along)
  const stations = [...new Set([...line.stations, ...crest.times])]
    .sort((a, b) => a - b)
    .filter((station, i, all) => i === 0 || station - all[i - 1] > length / 2e5)
  const coefficient = Number(about['Weir Coef'])
  return {
    line: stations.map((station) => site.place(line.at(station))),
    crest: stations.map((station) => tidy(single(valueAt(crest, station)) * site.length)),
    coefficient: coefficient > 0 ? single(coefficient * Math.sqrt(site.length)) : undefined,
  }
}

function culvertsOf(
  { conversion, hdf, site }: RasModel,
  index: number,
  about: Row,
  line: Stationed,
  name: string,
): StructureInput[] {
  const [barrels, drawn] = [
    hdf.table(`${CULVERTS}/Barrels/Attributes`),
    polylines(hdf, `${CULVERTS}/Barrels/Centerline`),
  ]
  const flaps = about['Culverts Flap Gates']
  const groups = hdf.table(`${CULVERTS}/Attributes`)
  const own = [...groups.entries()].filter(([, group]) => group['Structure ID'] === index)
  if (own.length < Number(about['Culvert Groups']))
    conversion.leaveOut(
      `The culverts of ${quoted(name)}`,
      hdf.where(CULVERTS),
      'The file does not describe them, so water passes only over the weir. Save the geometry in a newer HEC-RAS.',
    )
  return own.flatMap(([id, group]) => {
    const label = `${name} ${group.Name ?? id + 1}`
    const note = (what: string, effect: string): void =>
      conversion.leaveOut(`${what} of ${quoted(label)}`, hdf.where(CULVERTS), effect)
    const metres = (key: string): number => tidy(single(Number(group[key] ?? 0)) * site.length)
    const isPipe = group.Shape === CIRCLE
    const isPlain = isPipe || group.Shape === BOX
    if (!isPlain)
      note('The shape', 'A box as high is used, with the area of an ellipse of that span and rise.')
    const inlet = INLETS[parseInt(String(group.Chart))]?.[parseInt(String(group.Scale)) - 1]
    if (!inlet)
      note(
        'The inlet',
        'A square edge in a headwall is used. Set its constants if the inlet controls the flow.',
      )
    if (
      metres('Depth Blocked') > 0 ||
      (metres('Depth for Bottom Mann') > 0 && group['Mann Bottom'] !== group['Mann Top'])
    )
      note(
        'The blocked depth or the rougher floor',
        'The whole barrel is open, with the roughness of its top, so it may pass more.',
      )
    const [first, second] = flaps === NO_FORWARD_FLOW ? [1, 0] : [0, 1]
    const found = [...barrels.entries()].filter(([, barrel]) => barrel['Culvert Group ID'] === id)
    if (found.length === 0) note('The barrels', 'The file does not place them, so they pass no water.')
    return found.map(([k, barrel]): StructureInput => {
      const half = Number(group.Length) / 2
      const ends =
        drawn[k]?.length > 1
          ? [drawn[k][0], drawn[k].at(-1)!]
          : [line.at(Number(barrel['US Station']), -half), line.at(Number(barrel['DS Station']), half)]
      const inverts = [metres('US Invert'), metres('DS Invert')]
      return {
        name: label,
        culvert: {
          from: site.place(ends[first]),
          to: site.place(ends[second]),
          inverts: [inverts[first], inverts[second]],
          ...(isPipe
            ? { diameter: metres('Rise') }
            : {
                span: tidy((metres('Span') || metres('Rise')) * (isPlain ? 1 : Math.PI / 4)),
                rise: metres('Rise'),
              }),
          length: metres('Length') || undefined,
          manning: single(Number(group['Mann Top'])),
          inlet: inlet ?? (isPipe ? 'concrete-square-headwall' : 'box-square-headwall'),
          // Thalweg's exit loses one velocity head, so any other goes with the entrance.
          entranceLoss: single(
            Math.max(Number(group['Entrance Loss'] ?? 0.5) + (Number(group['Exit Loss'] ?? 1) - 1), 0),
          ),
          flap: flaps === NO_REVERSE_FLOW || flaps === NO_FORWARD_FLOW || undefined,
        },
      }
    })
  })
}

export function structuresOf(model: RasModel): StructureInput[] {
  const { conversion, hdf, areas, plan } = model
  const lines = polylines(hdf, `${STRUCTURES}/Centerline`)
  const where = hdf.where(STRUCTURES)
  const unique = uniqueNames()
  const all = hdf.table(`${STRUCTURES}/Attributes`)
  const stated = hdf.attributes(STRUCTURES)['Connection Count']
  if (all.length === 0 && Number(stated) > 0)
    conversion.leaveOut(
      'The connections',
      where,
      'The file does not describe them. Run the plan in a newer HEC-RAS.',
    )
  return all
    .flatMap((about, index) => {
      const name = String(about.Connection || about.Groupname || `${about.River} ${about.Reach} ${about.RS}`)
      const sides = [about['US SA/2D'], about['DS SA/2D']]
      const line = new Stationed(lines[index] ?? [])
      const leave = (what: string, effect: string): never[] => (
        conversion.leaveOut(`${what} ${quoted(name)}`, where, effect),
        []
      )
      if (about.Type !== 'Connection' || !sides.every((side) => areas.some((area) => area.name === side)))
        return leave(
          `The ${String(about.Type).toLowerCase()} structure`,
          'It belongs to a 1D reach or a storage area. No water passes it into or out of a 2D area.',
        )
      if (/bridge/i.test(String(about.Mode)))
        return leave(
          'The bridge',
          'The flow meets only the terrain there, so levels upstream may be lower. Add it as a bridge.',
        )
      if (Number(about['Gate Groups']) > 0)
        leave('The gates of', 'They are taken as shut. Add them as gates.')
      if (about['Use RC Family'] || /routing|rating/i.test(String(about.Mode)))
        leave('The rating or routing of', 'The laws of its weir and culverts are used.')
      if (plan?.all('Breach Loc').some(({ value }) => value.includes(name) && /True/.test(value)))
        leave('The breach of', 'It does not fail.')
      if (line.stations.length < 2)
        return leave('The connection', 'It has no line on the map, so nothing stands for it.')
      const weir = weirOf(model, index, about, line)
      if (!weir)
        leave('The weir of', 'It has no crest in the file, so the flow meets only the terrain there.')
      if (weir && about['Use 2D for Overflow'])
        leave('The 2D equations over', 'The weir’s law is used. Levels may differ where it is drowned.')
      return [...(weir ? [{ name, weir }] : []), ...culvertsOf(model, index, about, line, name)]
    })
    .map((structure) => ({ ...structure, name: unique(structure.name) }))
}
