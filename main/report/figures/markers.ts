// Named things on a map, and labels for them that collide with nothing.
import { evenPoints, type Point } from '../../../solver/index.ts'
import { COLOUR } from '../document.ts'
import type { Typeface } from '../typeface.ts'
import { type Box, element, type KeyEntry, label, lines, lineSample, rectangle } from './svg.ts'
import type { MapView } from './view.ts'

export type Marker = { /** Empty for no label. */ name: string } & (
  | { kind: 'source' | 'gauge' | 'mark' | 'chainage'; at: Point }
  | { kind: 'boundary' | 'section' | 'structure'; lines: Point[][] }
)

const SIZE = 7
const KIND_NAMES = {
  source: 'Source',
  gauge: 'Gauge',
  mark: 'High-water mark',
  boundary: 'Open boundary',
  section: 'Section',
  structure: 'Structure',
  chainage: 'Distance along the river',
}
const STROKES = {
  boundary: { colour: '#0a58ca', width: 2.4 },
  section: { colour: '#7b2d8e', width: 1.2 },
  structure: { colour: '#8a4b08', width: 1.8 },
}
const GAPS = [6, 13, 22, 34, 50]
const DIRECTIONS: Point[] = [[1, -1], [1, 1], [-1, -1], [-1, 1], [0, -1], [0, 1], [1, 0], [-1, 0]] // prettier-ignore

function symbol(kind: Marker['kind'], [x, y]: Point): string {
  if (kind === 'boundary' || kind === 'section' || kind === 'structure')
    return lineSample(STROKES[kind])([x, y])
  if (kind === 'chainage')
    return element('circle', { cx: x, cy: y, r: 1.5, fill: COLOUR.ink, stroke: 'white', 'stroke-width': 0.6 })
  if (kind === 'gauge')
    return element('circle', { cx: x, cy: y, r: 2.7, fill: 'white', stroke: COLOUR.ink, 'stroke-width': 1.2 })
  const corners = kind === 'source' ? [[0, -4], [3.8, 2.8], [-3.8, 2.8]] : [[0, -3], [3, 0], [0, 3], [-3, 0]] // prettier-ignore
  const ring = [...corners, corners[0]].map(([dx, dy]): Point => [x + dx, y + dy])
  return lines([ring], { colour: 'white', width: 0.7 }, kind === 'source' ? '#d7191c' : COLOUR.ink)
}

/** An arrowhead near a section's end, on its right: the way in which its discharge counts as positive. */
function positiveSide(path: Point[]): string {
  const [[x, y], [toX, toY]] = evenPoints(path, 21).slice(15)
  const length = Math.hypot(toX - x, toY - y) || 1
  const [dx, dy] = [(toX - x) / length, (toY - y) / length]
  const corners: Point[] = [[x - 2.5 * dx, y - 2.5 * dy], [x - 5 * dy, y + 5 * dx], [x + 2.5 * dx, y + 2.5 * dy]] // prettier-ignore
  return lines([corners], { ...STROKES.section, width: 0.3 }, STROKES.section.colour)
}

const overlap = (a: Box, b: Box): boolean =>
  a.left < b.left + b.width &&
  b.left < a.left + a.width &&
  a.top < b.top + b.height &&
  b.top < a.top + a.height

const boxRound = ([x, y]: Point, radius: number): Box => ({
  left: x - radius,
  top: y - radius,
  width: 2 * radius,
  height: 2 * radius,
})

const nearestIn = ({ left, top, width, height }: Box, [x, y]: Point): Point => [
  Math.min(left + width, Math.max(left, x)),
  Math.min(top + height, Math.max(top, y)),
]

/**
 * The best free box for a label near one of its anchors, or undefined where there is none. `busy` says how much a
 * place on the page would lose by being covered, from 0 to 1.
 */
export function placeLabel(
  anchors: Point[],
  width: number,
  frame: Box,
  taken: Box[],
  busy: (at: Point) => number,
): { box: Box; anchor: Point } | undefined {
  const height = SIZE + 3
  let best: { box: Box; anchor: Point; cost: number } | undefined
  for (const gap of GAPS)
    for (const anchor of anchors)
      for (const [dx, dy] of DIRECTIONS) {
        const reach = dx && dy ? 0.8 * gap : gap
        const left = anchor[0] + dx * reach + ((dx - 1) * width) / 2
        const top = anchor[1] + dy * reach + ((dy - 1) * height) / 2
        const box = { left, top, width, height }
        const inside =
          left > frame.left + 1 &&
          top > frame.top + 1 &&
          left + width < frame.left + frame.width - 1 &&
          top + height < frame.top + frame.height - 1
        if (!inside || (best && best.cost <= gap) || taken.some((other) => overlap(box, other))) continue
        const covered = [0, 0.25, 0.5, 0.75, 1].reduce(
          (sum, share) => sum + busy([left + share * width, top + height / 2]),
          0,
        )
        const cost = gap + 7 * covered
        if (!best || cost < best.cost) best = { box, anchor, cost }
      }
  return best
}

export interface DrawnMarkers {
  svg: string
  key: KeyEntry[]
  /** Their boxes on the page. */
  labels: Box[]
  unlabelled: number
}

export function drawMarkers(
  view: MapView,
  markers: Marker[],
  typeface: Typeface,
  busy: (at: Point) => number,
): DrawnMarkers {
  const isShown = (at: Point): boolean => view.pixelAt(at) >= 0
  const shown = markers.flatMap((marker) => {
    const paths = 'at' in marker ? [] : marker.lines.map((line) => line.map(view.toPage))
    const spots = (
      'at' in marker ? [view.toPage(marker.at)] : paths.flatMap((path) => evenPoints(path, 41))
    ).filter(isShown)
    return spots.length ? [{ marker, paths, spots }] : []
  })
  const taken = shown.flatMap(({ paths, spots }) =>
    spots.map((spot) => boxRound(spot, paths.length ? 1.5 : 4)),
  )
  const layers = { paths: '', leaders: '', symbols: '', labels: '' }
  const labels: Box[] = []
  let unlabelled = 0
  for (const { marker, paths, spots } of shown) {
    if ('at' in marker) layers.symbols += symbol(marker.kind, spots[0])
    else
      layers.paths +=
        lines(paths, { colour: 'white', width: STROKES[marker.kind].width + 1 }) +
        lines(paths, STROKES[marker.kind]) +
        (marker.kind === 'section' ? positiveSide(paths[0]) : '')
    if (!marker.name) continue
    const name = typeface.shorten(marker.name, SIZE, 120)
    // A boundary may share its ends with the next one.
    const shares = marker.kind === 'boundary' ? [0.5, 0.25, 0.75] : [0.5, 0, 1]
    const anchors = [...new Set(shares.map((share) => spots[Math.round(share * (spots.length - 1))]))]
    const place = placeLabel(anchors, typeface.width(name, SIZE) + 4, view.frame, taken, busy)
    if (!place && marker.kind !== 'chainage') unlabelled++
    if (!place) continue
    const { box, anchor } = place
    const leader = [anchor, nearestIn(box, anchor)]
    labels.push(box)
    taken.push(
      boxRound([box.left, box.top], 1),
      { ...box, width: box.width + 1, height: box.height + 1 },
      ...evenPoints(leader, 8).map((at) => boxRound(at, 0.5)),
    )
    layers.leaders +=
      lines([leader], { colour: 'white', width: 1.2 }) + lines([leader], { colour: COLOUR.ink, width: 0.5 })
    layers.labels +=
      rectangle(box, { rx: 1.5, fill: 'white', 'fill-opacity': 0.9 }) +
      label(name, [box.left + 2, box.top + box.height / 2], 'start', SIZE)
  }
  const kinds = [...new Set(shown.map(({ marker }) => marker.kind))]
  return {
    svg: Object.values(layers).join(''),
    key: kinds.map((kind) => ({ name: KIND_NAMES[kind], sample: (at) => symbol(kind, at) })),
    labels,
    unlabelled,
  }
}
