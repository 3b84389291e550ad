// Adding things to the model: most start a tool, and are made when the map has been clicked.
import {
  STRUCTURE_NOUNS,
  type Draft,
  type Point,
  type Shape,
  type StructureKind,
} from '../../../solver/index.ts'
import { useProject } from '../../state/store.ts'
import { roundQuantity } from '../../ui/numbers.ts'
import { DEFAULT_DISCHARGE, DEFAULT_SLOPE } from './boundary-kinds.ts'
import { addLayer, fieldInfo, zoneValue } from './fields.ts'
import { addItem, generatedMesh, isChannel } from './items.ts'
import { freeName } from '../../state/names.ts'
import { areaOf, likelyArea } from './plane.ts'
import { setBanks, setCentreline } from './river.ts'
import { useEditing } from './store.ts'
import { addStructure, usualStructure } from './structures.ts'
import type { FieldId, Items, Selection, Tool } from '../../state/entity-types.ts'

const FIRST_TRIANGLES = 4000

export function draw(
  takes: Tool['takes'],
  noun: string,
  prompt: string,
  make: (draft: Draft, points: Point[]) => Selection | void,
): void {
  const finish = (points: Point[]): void => useEditing().add(`Add ${noun}`, (draft) => make(draft, points))
  useProject().tool = { takes, prompt, finish }
}

/** A 1D channel has no map to click on: things start at this share of its length, and are moved by number. */
export function alongChannel(share: number): number {
  const mesh = useProject().built?.mesh
  const x = mesh?.kind === 'channel' ? mesh.faces : [0]
  return Number((x[0] + share * (x[x.length - 1] - x[0])).toPrecision(6))
}

export function place(noun: string, share: number, make: (draft: Draft, at: Point) => Selection): void {
  if (isChannel(useProject().draft!))
    useEditing().add(`Add ${noun}`, (draft) => make(draft, [alongChannel(share), 0]))
  else draw('point', noun, `Click the map to place ${noun}.`, (draft, [at]) => make(draft, at))
}

/** Keeps the islands, lines, zones and size of a mesh that was already generated. */
export function setOutline(draft: Draft, outline: Shape, area: number): void {
  const size = roundQuantity(
    Math.sqrt(
      Math.max(Array.isArray(outline) ? likelyArea(outline) : area, 1e-9) / (0.433 * FIRST_TRIANGLES),
    ),
    'm',
  )
  draft.mesh = { size, ...generatedMesh(draft), outline }
}

export const drawOutline = (): void =>
  draw('polygon', 'the outline', 'Click round the area to model.', (draft, ring) =>
    setOutline(draft, ring, areaOf(ring)),
  )

export const drawCentreline = (): void =>
  draw('line', 'the centreline', 'Click along the middle of the river, going downstream.', (draft, line) =>
    setCentreline(draft, line, line),
  )

export function drawBanks(): void {
  const finish = (first: Point[]): void =>
    draw('line', 'the banks', 'Now click along the other bank.', (draft, other) =>
      setBanks(draft, [first, other]),
    )
  useProject().tool = { takes: 'line', prompt: 'Click along one bank, going downstream.', finish }
}

export const drawIsland = (): void =>
  draw('polygon', 'an island', 'Click round the island, pier or building.', (draft, ring) =>
    addItem(draft, 'hole', ring),
  )

export const drawBreakline = (): void =>
  draw('line', 'a breakline', 'Click along a line that the mesh must follow.', (draft, line) =>
    addItem(draft, 'breakline', line),
  )

export const addRefinement = (draft: Draft, shape: Shape): Selection =>
  addItem(draft, 'refine', { in: shape, size: (generatedMesh(draft)?.size ?? 2) / 2 })

export const drawRefinement = (): void =>
  draw('polygon', 'a refinement', 'Click round the area that needs smaller triangles.', addRefinement)

export function addZone(draft: Draft, field: FieldId, shape: Shape): Selection {
  const firstLevel =
    field === 'water' && draft.initial?.level === undefined && draft.initial?.depth === undefined
  const value = firstLevel ? { value: Math.ceil(useEditing().lowestBed()) + 1 } : zoneValue(draft, field)
  return { kind: 'layer', field, index: addLayer(draft, field, { in: shape, ...value }) }
}

export function drawZone(field: FieldId): void {
  const draft = useProject().draft!
  const noun = `${fieldInfo(draft, field).title.toLowerCase()} zone`
  if (isChannel(draft))
    useEditing().add(`Add ${noun}`, (d) => addZone(d, field, { x: [alongChannel(0), alongChannel(0.5)] }))
  else draw('polygon', noun, `Click round the ${noun}.`, (d, ring) => addZone(d, field, ring))
}

export type Direction = 'Inflow' | 'Outflow'

export function addBoundary(draft: Draft, direction: Direction, on: Items['boundary']['on']): Selection {
  const name = freeName(direction, draft.boundaries)
  if (direction === 'Inflow') return addItem(draft, 'boundary', { name, on, discharge: DEFAULT_DISCHARGE })
  // Normal depth needs friction.
  return addItem(draft, 'boundary', {
    name,
    on,
    ...(draft.friction ? { slope: DEFAULT_SLOPE } : { free: true }),
  })
}

export function drawBoundary(direction: Direction): void {
  const name = direction.toLowerCase()
  draw('stretch', `an ${name}`, `Click the two ends of the ${name} on the outline.`, (draft, [from, to]) =>
    addBoundary(draft, direction, [from, to]),
  )
}

export const addSubstance = (draft: Draft): Selection =>
  addItem(draft, 'substance', { name: freeName('Pollutant', draft.substances) })

export function firstSubstance(draft: Draft): string {
  if (!draft.substances?.length) addSubstance(draft)
  return draft.substances![0].name
}

export const placeSpill = (): void =>
  place('a spill', 0.25, (draft, at) =>
    addItem(draft, 'source', {
      name: freeName('Spill', draft.sources),
      at,
      mass: { [firstSubstance(draft)]: 100 },
    }),
  )

export const placeOutfall = (): void =>
  place('an outfall', 0.25, (draft, at) => {
    // Among several substances, a made-up value for the first would be overlooked.
    const concentration = (draft.substances?.length ?? 0) > 1 ? undefined : { [firstSubstance(draft)]: 100 }
    return addItem(draft, 'source', {
      name: freeName('Outfall', draft.sources),
      at,
      discharge: 0.1,
      concentration,
    })
  })

export const placeInflow = (): void =>
  place('an inflow', 0.25, (draft, at) =>
    addItem(draft, 'source', { name: freeName('Clean inflow', draft.sources), at, discharge: 1 }),
  )

export const placeGauge = (): void =>
  place('a gauge', 0.75, (draft, at) =>
    addItem(draft, 'gauge', { name: freeName('Gauge', draft.gauges), at }),
  )

export const addSection = (draft: Draft, line: Point[]): Selection =>
  addItem(draft, 'section', { name: freeName('Section', draft.sections), line })

export function drawSection(): void {
  const x = alongChannel(0.5)
  if (isChannel(useProject().draft!))
    useEditing().add('Add a section', (draft) =>
      addSection(draft, [
        [x, -1],
        [x, 1],
      ]),
    )
  else draw('line', 'a section', 'Click from the right bank to the left, looking downstream.', addSection)
}

export function drawStructure(kind: StructureKind): void {
  const { draft, built } = useProject()
  const hasEnds = kind === 'culvert' || kind === 'pump'
  const make = (d: Draft, points: Point[]): Selection =>
    addStructure(d, STRUCTURE_NOUNS[kind], usualStructure(kind, points))
  if (isChannel(draft!) && built?.mesh?.kind === 'channel') {
    const half = built.mesh.width / 2
    const points = [0, 1].map((end): Point =>
      hasEnds ? [alongChannel(0.48 + 0.04 * end), 0] : [alongChannel(0.5), half * (2 * end - 1)],
    )
    useEditing().add(`Add a ${kind}`, (d) => make(d, points))
  } else if (hasEnds) draw('pair', `a ${kind}`, `Click the ${kind}’s inlet, and then its outlet.`, make)
  else
    draw(
      'line',
      `a ${kind}`,
      `Click along the ${kind}, from the right bank to the left, looking downstream.`,
      make,
    )
}

export const addMixingZone = (draft: Draft): Selection =>
  addItem(draft, 'mixingZone', { source: draft.sources![0].name, substance: firstSubstance(draft) })
