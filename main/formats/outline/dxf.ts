// An AutoCAD drawing, as the shapes in its model space.
import { listed, quoted } from '../../../solver/index.ts'
import type { Feature, OutlineContent, Vertex } from '../content.ts'
import { FORMAT_LIMITS } from '../limits.ts'
import { checkCount, warn, type ReadContext } from '../read-context.ts'
import { entityRuns, fromOwnPlane } from './dxf-entities.ts'
import { readDrawing, type Drawing, type DxfRecord } from './dxf-records.ts'
import { featureOfRuns } from './rings.ts'

type Move = (vertex: Vertex) => Vertex

/** By $INSUNITS. */
const UNITS: Record<number, string | undefined> = {
  1: 'in',
  2: 'ft',
  4: 'mm',
  5: 'cm',
  7: 'km',
  14: 'dm',
  21: 'US ft',
}
/** Shapes that are not read. Text and dimensions are left out without a word. */
const UNREAD = /^(REGION|3DSOLID|MESH|MLINE|MPOLYGON|ACAD_PROXY_ENTITY|AECC_\w+)$/
const DEEPEST_BLOCK = 16
const OTHER_DRAWING = 4
const [NO_UNIT, METRES] = [0, 6]

export const isDxf = (head: string): boolean => /^[ \t]*0[ \t]*\n[ \t]*SECTION[ \t]*$/im.test(head)

/** Where each copy of a block goes. One INSERT can make rows and columns of them. */
function* placings(insert: DxfRecord, block: DxfRecord): Generator<Move> {
  const [base, origin] = [block, insert].map((record) => [10, 20, 30].map((code) => record.number(code, 0)))
  const scale = [41, 42, 43].map((code) => insert.number(code, 1))
  const angle = (insert.number(50, 0) * Math.PI) / 180
  const [cos, sin] = [Math.cos(angle), Math.sin(angle)]
  const [columns, rows] = [70, 71].map((code) => Math.max(1, insert.number(code, 1)))
  const [columnStep, rowStep] = [44, 45].map((code) => insert.number(code, 0))
  for (let copy = 0; copy < columns * rows; copy++)
    yield ([x, y, z]) => {
      const along = (x - base[0]) * scale[0] + (copy % columns) * columnStep
      const across = (y - base[1]) * scale[1] + Math.floor(copy / columns) * rowStep
      const [east, north] = [origin[0] + along * cos - across * sin, origin[1] + along * sin + across * cos]
      return z === undefined ? [east, north] : [east, north, origin[2] + (z - base[2]) * scale[2]]
    }
}

function drawnFeatures(reading: ReadContext, { entities, blocks }: Drawing): Feature[] {
  const features: { feature: Feature; isHatch: boolean }[] = []
  const unread = new Set<string>()
  let points = 0
  const tally = (more: number): void =>
    void checkCount(reading, (points += more), FORMAT_LIMITS.outlinePoints, 'points')
  const draw = (entity: DxfRecord, outer: Move, outerLayer: string, depth: number): void => {
    tally(1)
    // What is on paper, and the hidden states of a dynamic block.
    if (entity.number(67, 0) === 1 || entity.number(60, 0) === 1) return
    const layer = depth > 0 && entity.text(8) === '0' ? outerLayer : entity.text(8)
    const runs = entityRuns(entity)
    const block = entity.type === 'INSERT' ? blocks.get(entity.text(2).toUpperCase()) : undefined
    if (UNREAD.test(entity.type)) unread.add(entity.type)
    if (block && block.number(70, 0) & OTHER_DRAWING && block.members.every(({ type }) => type === 'ENDBLK'))
      warn(reading, {
        cause: `It refers to another drawing, ${quoted(block.text(1) || block.text(2))}, which was left out.`,
        remedy: 'Bind that drawing into this one if it is needed.',
      })
    if (!runs && !block) return
    const turn = fromOwnPlane(entity)
    const move: Move = turn ? (vertex) => outer(turn(vertex)) : outer
    if (runs) {
      tally(runs.reduce((sum, { length }) => sum + length, 0))
      const moved = runs.map((run) => run.map(move))
      if (!moved.flat(2).every(Number.isFinite))
        entity.fail(`This ${entity.type} has a point that is not a number.`)
      features.push({ feature: featureOfRuns(layer, moved), isHatch: entity.type === 'HATCH' })
    } else if (depth >= DEEPEST_BLOCK)
      entity.fail('This block holds itself, or blocks are nested too deeply.')
    else {
      tally(Math.ceil(Math.abs(entity.number(70, 1) * entity.number(71, 1))))
      for (const place of placings(entity, block!)) {
        tally(1)
        for (const member of block!.members) draw(member, (vertex) => move(place(vertex)), layer, depth + 1)
      }
    }
  }
  for (const entity of entities) draw(entity, (vertex) => vertex, '', 0)
  if (unread.size > 0)
    warn(reading, {
      cause: `Its ${listed([...unread], 'and')} entities were left out.`,
      remedy: 'Explode them into polylines if they are needed.',
    })
  // A hatch usually fills a polyline that is there too.
  const keyOf = ({ layer }: Feature, [ring]: Vertex[][]): string =>
    `${layer} ${ring
      .map(([x, y]) => `${x.toFixed(4)} ${y.toFixed(4)}`)
      .sort()
      .join()}`
  const drawn = new Set(
    features.some(({ isHatch }) => isHatch)
      ? features.flatMap(({ feature, isHatch }) =>
          isHatch ? [] : feature.polygons.map((rings) => keyOf(feature, rings)),
        )
      : [],
  )
  return features
    .filter(
      ({ feature, isHatch }) =>
        !isHatch || !feature.polygons.every((rings) => drawn.has(keyOf(feature, rings))),
    )
    .map(({ feature }) => feature)
}

/** Inches and millimetres are what AutoCAD's templates say, and maps drawn in metres seldom change it. */
function drawingUnit(reading: ReadContext, { header }: Drawing): string | undefined {
  const code =
    header
      ?.split(9)
      .find((variable) => variable.text(9).toUpperCase() === '$INSUNITS')
      ?.number(70, 0) ?? NO_UNIT
  const unit = UNITS[code]
  const isAnswered = reading.reference.coordinateUnit !== undefined || reading.reference.crs !== undefined
  if (!unit && code !== NO_UNIT && code !== METRES && !isAnswered)
    warn(reading, {
      cause: `The drawing's unit ($INSUNITS ${code}) is not known, and it was read as metres.`,
      remedy: 'Scale it to metres or feet, or set "coordinateUnit".',
    })
  if (unit !== 'in' && unit !== 'mm') return unit
  if (!isAnswered)
    warn(reading, {
      cause: `The drawing gives its unit as ${unit === 'in' ? 'inches' : 'millimetres'}, as drawings do by default, and was read as metres.`,
      remedy: `Set "coordinateUnit" to "${unit}" or "m" to settle it.`,
      question: { key: 'coordinateUnit', choices: ['m', unit].map((value) => ({ value, label: value })) },
    })
  return undefined
}

export function readDxf(reading: ReadContext): OutlineContent {
  const drawing = readDrawing(reading)
  // Every vertex has a height, which is 0 for whatever was drawn flat, such as a frame round a survey.
  const features = drawnFeatures(reading, drawing).map((feature) => ({
    ...feature,
    isFlat: feature.heights.every((run) => run.every(([, , z]) => z === 0)),
  }))
  return {
    kind: 'outline',
    format: 'DXF',
    features,
    coordinateUnit: drawingUnit(reading, drawing),
    looseRings: true,
  }
}
