// Weirs and culverts, from their data files in the layouts of TELEMAC 6 to 8.
import { distance, type Point, type StructureInput, type WeirInput } from '../../../solver/index.ts'
import type { ReadContext } from '../../formats/read-context.ts'
import { mean, tidy, tidyPoint } from '../conversion.ts'
import type { Keyword } from './keywords.ts'
import { nodePoint, placed, type TelemacModel } from './model.ts'
import { linesOf, numbersOf, refuseLine, startsWithNumber, type Line } from './tables.ts'

/** μ in q = μ √(2g) H^1.5, which weirs of type 2 do not let the user set. */
const FIXED_COEFFICIENT = 0.4

/** The rows of numbers in a file, taken in turn. */
class Rows {
  readonly reading: ReadContext
  readonly #lines: Line[]
  #next = 0

  constructor(reading: ReadContext) {
    this.reading = reading
    this.#lines = linesOf(reading).filter(startsWithNumber)
  }

  row(): Line {
    return (
      this.#lines[this.#next++] ?? refuseLine(this.reading, this.#lines.at(-1), 'The file ends too soon.')
    )
  }

  count(): number {
    const row = this.row()
    const [count] = numbersOf(this.reading, row, 1)
    return Number.isInteger(count) && count > 0 && count < 1e5
      ? count
      : refuseLine(this.reading, row, `${count} is not a count.`)
  }

  /** A list may run over several lines. */
  list(count: number): { value: number; row: Line }[] {
    const found: { value: number; row: Line }[] = []
    while (found.length < count) {
      const row = this.row()
      for (const value of numbersOf(this.reading, row, Math.min(row.words.length, count - found.length)))
        found.push({ value, row })
    }
    return found
  }
}

type Crest = Pick<WeirInput, 'line'> & { crest: number[]; mu: number }

/** Type 1: facing nodes on the outline, with the crest midway between them. */
function facingWeir(model: TelemacModel, rows: Rows, name: string): Crest {
  const count = rows.count()
  const [near, far] = [0, 1].map(() =>
    rows.list(count).map(({ value, row }) => nodePoint(model, value, rows.reading, row)),
  )
  const [crest, mus] = [0, 1].map(() => rows.list(count).map(({ value }) => value))
  if (mus.some((mu) => mu !== mus[0]))
    model.conversion.leaveOut(
      `The varying coefficient of ${name}`,
      rows.reading.source.name,
      'Its mean is used all along the crest.',
    )
  return {
    line: near.map(([x, y], i) => tidyPoint([(x + far[i][0]) / 2, (y + far[i][1]) / 2])),
    crest,
    mu: mean(mus),
  }
}

/** Type 2: the crest's own points, or since TELEMAC 7.2 its segments. */
function drawnWeir(model: TelemacModel, rows: Rows): Crest {
  const points = Array.from({ length: rows.count() }, () => {
    const row = rows.row()
    if (row.words.length < 15) return [numbersOf(rows.reading, row, 3)]
    const values = numbersOf(rows.reading, row, 11)
    return [values.slice(1, 4), values.slice(8, 11)]
  }).flat()
  const kept = points.filter((point, i) => i === 0 || point.join() !== points[i - 1].join())
  const first = placed(model, [kept[0][0], kept[0][1]])
  const line = kept.map(([x, y]): Point => [x + first[0] - kept[0][0], y + first[1] - kept[0][1]])
  // Where the crest steps, its two levels get points a little apart.
  const apart = line.map((point, i): Point => {
    const next = line[i + 1]
    if (i === 0 || !next || distance(point, line[i - 1]) > 0) return point
    return [point[0] + (next[0] - point[0]) / 1000, point[1] + (next[1] - point[1]) / 1000]
  })
  return { line: apart.map(tidyPoint), crest: kept.map(([, , level]) => level), mu: FIXED_COEFFICIENT }
}

const dataFile = ({ steering }: TelemacModel, key: Keyword): ReadContext =>
  steering.file(steering.text(key) || !steering.text('dataFile') ? key : 'dataFile')

function weirsOf(model: TelemacModel): StructureInput[] {
  const { steering } = model
  if (steering.number('weirCount', 0) <= 0) return []
  const rows = new Rows(dataFile(model, 'weirFile'))
  const rootTwoG = Math.sqrt(2 * steering.number('gravity', 9.81))
  return Array.from({ length: rows.count() }, (_, i) => {
    const name = `weir ${i + 1}`
    const { line, crest, mu } =
      steering.number('weirType', 1) === 2 ? drawnWeir(model, rows) : facingWeir(model, rows, name)
    const level = crest.every((z) => z === crest[0]) ? crest[0] : crest
    return { name, weir: { line, crest: level, coefficient: Number((mu * rootTwoG).toPrecision(5)) } }
  })
}

/** The codes of a culvert's valve. */
const [FORWARD_ONLY, BACKWARD_ONLY, SHUT] = [1, 2, 3]

function culvertOf(
  model: TelemacModel,
  reading: ReadContext,
  row: Line,
  name: string,
  isSiphon: boolean,
): StructureInput[] {
  const { conversion, steering } = model
  const values = numbersOf(reading, row, row.words.length >= 21 ? 21 : 12)
  // A siphon has two angles before its losses, and an area in place of its sides and valve.
  if (isSiphon) values.splice(2, 7, ...values.slice(4, 8), ...[0, 0].map(() => Math.sqrt(values[8])), 0)
  const [node1, node2, in1, in2, out1, out2, span, rise1, valve, linear, z1, z2] = values
  const [valveLoss = 0, , , , screen = 0, rise2 = rise1, manning = 0, length = 0, round = 0] =
    values.slice(12)
  const where = `${reading.source.name}, line ${row.line}`
  if (valve === SHUT) {
    conversion.leaveOut(`The shut ${name}`, where, 'Nothing: it passes no water in TELEMAC either.')
    return []
  }
  const hasFriction = steering.number('culvertOption', 1) === 2
  const [ahead, back] = [in1 + out2, in2 + out1 + (hasFriction ? valveLoss : 0)].map(
    (loss) => loss + (hasFriction ? screen : linear),
  )
  if (!valve && ahead !== back)
    conversion.leaveOut(
      `The losses of ${name} in reverse flow`,
      where,
      'Those from its first node to its second are used both ways.',
    )
  const ends = [node1, node2].map((node) => nodePoint(model, node, reading, row))
  const [first, second] = valve === BACKWARD_ONLY ? [1, 0] : [0, 1]
  const isPipe = hasFriction && round > 0
  const rise = tidy(hasFriction ? Math.min(rise1, rise2) : rise1)
  const culvert: StructureInput['culvert'] = {
    from: ends[first],
    to: ends[second],
    inverts: [[z1, z2][first], [z1, z2][second]],
    ...(isPipe ? { diameter: rise } : { span: tidy(span), rise }),
    length: hasFriction && length > 0 ? length : undefined,
    manning: hasFriction ? manning : 0,
    inlet: isPipe ? 'concrete-square-headwall' : 'box-square-headwall',
    // Thalweg's exit loses one velocity head, so the rest goes with the entrance.
    entranceLoss: tidy(Math.max([ahead, back][first] - 1, 0)),
    flap: valve === FORWARD_ONLY || valve === BACKWARD_ONLY || undefined,
  }
  return [{ name, culvert }]
}

function culvertsOf(model: TelemacModel): StructureInput[] {
  const count = model.steering.number('culvertCount', 0)
  if (count <= 0) return []
  const reading = dataFile(model, 'culvertFile')
  const lines = linesOf(reading)
  const rows = lines.filter(startsWithNumber).slice(1)
  if (rows.length < count)
    refuseLine(
      reading,
      lines.at(-1),
      `The steering file has ${count} culverts, and this file ${rows.length}.`,
    )
  const isSiphon = lines.some(({ text }) => /^I1\s+I2\s+D1\b/i.test(text))
  model.conversion.leaveOut(
    'TELEMAC’s laws for culverts',
    reading.source.name,
    'Those of HDS-5 are used, with a square-edged inlet. A drowned barrel loses the same head; one with a free outlet may pass less.',
  )
  return rows
    .slice(0, count)
    .flatMap((row, i) => culvertOf(model, reading, row, `culvert ${i + 1}`, isSiphon))
}

export const structuresOf = (model: TelemacModel): StructureInput[] => [
  ...weirsOf(model),
  ...culvertsOf(model),
]
