// Builds a case's structures, and says where they do not fit the mesh or the terrain.
import type { Point } from '../base/errors.ts'
import { seriesFromPairs, valueAt } from '../base/series.ts'
import { coordinates, figure } from '../base/text.ts'
import { structureKind, type CulvertInput, type StructureInput } from '../case/structures.ts'
import { meshLocator } from '../mesh/locate.ts'
import { distance } from '../mesh/plane.ts'
import { Polyline } from '../mesh/polyline.ts'
import { layApron, threadAprons, type Barriers, type Mouth } from './aprons.ts'
import { faceKey, layBays, ridgeAt, withoutCoveredFlanks, type Sill } from './bays.ts'
import { refuse, type BuildContext } from './context.ts'
import { INLETS, USUAL_ENTRANCE_LOSS, USUAL_SLOPE_FACTOR } from './inlets.ts'
import { buildWaterSeries, rangeOver, type SeriesUse } from './series-input.ts'
import type { Site } from './structure-site.ts'
import type {
  Conduit,
  CulvertShape,
  LineStructure,
  Structure,
  StructureProfile,
  Thread,
} from './structure-types.ts'

export const DEFAULT_WEIR_COEFFICIENT = 1.705
/** A level may lie this far (m) under the terrain without remark. */
const SURVEY_ERROR = 0.1
/** An apron's radius, in roots of the opening's area. The water there moves at a few hundredths of the barrel's speed. */
const APRON_RADIUS = 4
/** A pump's opening is taken to be that which its discharge fills at this speed (m/s). */
const PIPE_SPEED = 2

/** One structure as it is being built. `place` is the key of its kind. */
interface Job {
  context: BuildContext
  site: Site
  input: StructureInput
  place: string
  /** As in: The weir "Mill". */
  subject: string
}

const metres = (level: number): string => `${figure(Number(level.toFixed(2)))} m`

function useOf({ context, place }: Job, key: string, at: Point): SeriesUse {
  return { place: `${place}.${key}`, at, from: 0, to: context.draft.duration }
}

function refuseNegative(job: Job, key: string, values: Float64Array, at: Point): void {
  if (values.some((value) => value < 0))
    refuse({
      place: `${job.place}.${key}`,
      at,
      cause: `${job.subject} has a negative ${key}.`,
      remedy: 'Give 0 or more.',
    })
}

/** Banks may rise over the ends of a line, so it takes most of it to be remarked on. */
function checkBuried(job: Job, line: Polyline, key: string, level: Sill, effect: string): void {
  const { site, context } = job
  const stations = Array.from({ length: 40 }, (_, k) => ((k + 0.5) * line.length) / 40)
  const onMesh = stations.filter((chainage) => meshLocator(site.mesh).stencil(...line.at(chainage)))
  const cover = onMesh.map((chainage) => site.terrainAt(line.at(chainage)) - level(chainage))
  const buried = cover.filter((depth) => depth > SURVEY_ERROR).length
  if (buried <= 0.5 * onMesh.length) return
  const least = Math.min(...cover.filter((depth) => depth > SURVEY_ERROR))
  context.warn({
    place: `${job.place}.${key}`,
    at: line.at(line.length / 2),
    cause: `${job.subject} has its ${key} below the ground along ${buried === onMesh.length ? 'all' : 'most'} of its line, by ${metres(least)} or more. ${effect}`,
    remedy: `Give the ${key} as a level on the datum of the bed, not as a height, or move the line.`,
  })
}

function crestOf({ site }: Job, line: Polyline, points: Point[], crest: number | number[] | 'bed'): Sill {
  if (crest === 'bed') return (chainage) => ridgeAt(site, line, chainage)
  if (typeof crest === 'number') return () => crest
  let chainage = 0
  const profile = seriesFromPairs(
    points.map((point, k) => [(chainage += distance(point, points[k - 1] ?? point)), crest[k]]),
  )
  return (at) => valueAt(profile, at)
}

/** `margin` is the share of its length that is added at each end. A line in a gap has the nearest ground. */
function profileOf(
  site: Site,
  line: Polyline,
  margin: number,
  sill?: Sill,
  isInGap = false,
): StructureProfile {
  const chainage = Float64Array.from(
    { length: 121 },
    (_, k) => line.length * (((1 + 2 * margin) * k) / 120 - margin),
  )
  const isOnMesh = (point: Point): boolean => isInGap || !!meshLocator(site.mesh).stencil(...point)
  const ground = chainage.map((at) => (isOnMesh(line.at(at)) ? site.terrainAt(line.at(at)) : NaN))
  return { chainage, ground, ...(sill && { sill: chainage.map(sill) }) }
}

async function buildLine(job: Job): Promise<LineStructure> {
  const { site, context, input, subject } = job
  const { weir, gate, bridge } = input
  const points = (weir ?? gate ?? bridge)!.line
  const line = new Polyline(points)
  const ground: Sill = (chainage) => site.terrainAt(line.at(chainage))
  const given: Sill = weir ? crestOf(job, line, points, weir.crest) : gate ? () => gate.sill : ground
  const passages = layBays(
    site,
    line,
    weir ? (chainage) => Math.max(given(chainage), ground(chainage)) : given,
  )
  if (passages.length === 0)
    refuse({
      place: `${job.place}.line`,
      at: points[0],
      cause: `${subject} does not have the mesh on both sides of its line.`,
      remedy:
        site.mesh.kind === 'channel'
          ? 'Draw it across y = 0, within the channel.'
          : 'Move it onto the mesh, or extend the mesh beyond it. To let water out of the model, use a boundary.',
    })
  const profile = profileOf(site, line, 0, bridge ? undefined : given, !passages[0].closesFace)
  const common = { name: input.name, line: line.points, passages, profile }
  if (weir) {
    checkBuried(job, line, 'crest', given, 'The ground is the crest there.')
    return { ...common, kind: 'weir', coefficient: weir.coefficient ?? DEFAULT_WEIR_COEFFICIENT }
  }
  if (gate) {
    checkBuried(job, line, 'sill', given, 'Water has to pass over that ground to reach it.')
    const opening = await buildWaterSeries(context, gate.opening, 'opening', useOf(job, 'opening', points[0]))
    refuseNegative(job, 'opening', opening.values, points[0])
    return { ...common, kind: 'gate', opening }
  }
  const { soffit, deck, piers, loss = null } = bridge!
  checkBuried(job, line, 'soffit', () => soffit, 'The bridge has no opening there.')
  const strips = passages.flatMap((bay) => (bay.isFlank ? [] : bay.strips))
  const waterway = strips.reduce((sum, { width, level }) => sum + (level < soffit ? width : 0), 0)
  const blocked = piers ? piers.count * piers.width : 0
  if (blocked > 0 && blocked >= waterway)
    refuse({
      place: `${job.place}.piers`,
      at: points[0],
      cause: `${subject} has ${metres(blocked)} of piers in a waterway that is ${metres(waterway)} wide.`,
      remedy: 'Give the width of one pier, across the flow, and check the soffit against the terrain.',
    })
  return { ...common, kind: 'bridge', soffit, deck, loss, blockage: blocked && blocked / waterway }
}

function culvertShape(job: Job, input: CulvertInput): CulvertShape {
  const { diameter, span = diameter!, rise = diameter!, inlet, inverts, manning } = input
  const shape = diameter === undefined ? 'box' : 'round'
  const named = typeof inlet === 'string' ? INLETS[inlet] : undefined
  if (named && named.shape !== shape)
    job.context.warn({
      place: `${job.place}.inlet`,
      at: input.from,
      cause: `${job.subject} is a ${shape === 'box' ? 'box' : 'pipe'}, but the inlet "${inlet as string}" was measured on ${shape === 'box' ? 'pipes' : 'boxes'}.`,
      remedy: 'Choose an inlet of its own shape.',
    })
  const { form, K, M, c, Y } = named ?? (inlet as Exclude<typeof inlet, string>)
  return {
    ...{ kind: 'culvert', shape, span, rise, inverts, manning },
    length: input.length ?? distance(input.from, input.to),
    inlet: { form, K, M, c, Y, slopeFactor: named?.slopeFactor ?? USUAL_SLOPE_FACTOR },
    entranceLoss: input.entranceLoss ?? named?.entranceLoss ?? USUAL_ENTRANCE_LOSS,
    barrels: input.barrels ?? 1,
    flap: input.flap ?? false,
  }
}

function layThreads(job: Job, barriers: Barriers, area: number, culvert?: CulvertShape): Thread[] {
  const { site, context, subject } = job
  const { from, to } = (job.input.culvert ?? job.input.pump)!
  const ends = [from, to].map(([x, y]): Point => [x, site.mesh.kind === 'channel' ? 0 : y])
  const aprons = ends.map((at, end) => {
    const { distance: gap, cellSize } = meshLocator(site.mesh).closest(...at)
    if (gap > cellSize)
      refuse({
        place: `${job.place}.${end ? 'to' : 'from'}`,
        at,
        cause: `${subject} has an end at ${coordinates(at)}, which is ${metres(gap)} outside the mesh.`,
        remedy: 'Move that end inside, or extend the mesh to it.',
      })
    const [invert, rise] = [culvert?.inverts[end] ?? null, culvert?.rise ?? 1]
    const own = Math.max(APRON_RADIUS * Math.sqrt(area), culvert ? culvert.span * culvert.barrels : 0)
    // One cell alone would be drawn down, unless it is far larger than the opening.
    const radius = Math.max(own, Math.min(2 * cellSize, 3 * own))
    const mouth: Mouth = { at, other: ends[1 - end], invert, rise, radius }
    const apron = layApron(site, mouth, barriers)
    const floor = Math.min(...apron.map(({ node }) => site.floorOf(node)))
    if (invert !== null && invert < floor - SURVEY_ERROR)
      context.warn({
        place: `${job.place}.inverts`,
        at,
        cause: `${subject} has its invert at "${end ? 'to' : 'from'}" under the bed: ${metres(invert)}, where the bed is at ${metres(floor)}.`,
        remedy: 'Check the invert, move that end to the foot of the bank, or lower the terrain there.',
      })
    return apron
  })
  const threads = threadAprons(site, ends, aprons)
  if (threads.length > 0) return threads
  return refuse({
    place: `${job.place}.to`,
    at: from,
    cause: `${subject} has both its ends in one cell.`,
    remedy: 'Refine the mesh there, or draw what it passes through as a weir.',
  })
}

async function buildConduit(job: Job, barriers: Barriers): Promise<Conduit> {
  const { name, culvert, pump } = job.input
  const line = [(culvert ?? pump)!.from, (culvert ?? pump)!.to]
  const profile = profileOf(job.site, new Polyline(line), 0.25)
  if (culvert) {
    const shape = culvertShape(job, culvert)
    const passages = layThreads(job, barriers, shape.barrels * shape.span * shape.rise, shape)
    return { ...shape, name, line, passages, profile }
  }
  const { from, on = pump!.off ?? -Infinity, off = on } = pump!
  const use = useOf(job, 'discharge', from)
  const discharge = await buildWaterSeries(job.context, pump!.discharge, 'discharge', use)
  refuseNegative(job, 'discharge', discharge.values, from)
  const passages = layThreads(job, barriers, Math.max(1e-6, rangeOver(discharge, 0, use.to)[1] / PIPE_SPEED))
  return { kind: 'pump', name, line, passages, profile, discharge, on, off }
}

/** One entry for each of the case's, which is undefined where that has an error. */
export async function buildStructures(context: BuildContext, site: Site): Promise<(Structure | undefined)[]> {
  const jobOf = (input: StructureInput, place: string): Job => {
    const kind = structureKind(input)!
    return { context, site, input, place: `${place}.${kind}`, subject: `The ${kind} "${input.name}"` }
  }
  const { structures } = context.draft
  const hasEnds = ({ culvert, pump }: StructureInput): boolean => !!(culvert ?? pump)
  const lines = await context.each('structures', structures, (input, place) =>
    hasEnds(input) ? undefined : buildLine(jobOf(input, place)),
  )
  const bays = withoutCoveredFlanks(lines.map((line) => line?.passages ?? []))
  const barriers = {
    lines: lines.flatMap((line) => (line ? [line.line] : [])),
    closed: new Set(bays.flat().map(faceKey)),
  }
  const conduits = await context.each('structures', structures, (input, place) =>
    hasEnds(input) ? buildConduit(jobOf(input, place), barriers) : undefined,
  )
  return lines.map((line, k) => (line ? { ...line, passages: bays[k] } : conduits[k]))
}
