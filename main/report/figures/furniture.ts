// What surrounds a map. It all lies outside the frame, so that it hides no result.
import {
  formatQuantity,
  formatTicks,
  legendTicks,
  mapGrid,
  niceTicks,
  paletteBytes,
  roundInShown,
  scaleBar,
  type ColourScale,
  type Point,
} from '../../../solver/index.ts'
import { COLOUR, TEXT_WIDTH } from '../document.ts'
import type { Typeface } from '../typeface.ts'
import { element, image, label, LABEL_SIZE, lines, pngOf, rectangle } from './svg.ts'
import { type MapView, turned } from './view.ts'

export const STRIP_HEIGHT = 32

const THIN = { colour: COLOUR.ink, width: 0.5 }
const GRID = { colour: COLOUR.ink, width: 0.3 }
const COORDINATE_SIZE = 6.5
const BAR_WIDTH = 270

const segment = (from: Point, [dx, dy]: Point): Point[] => [from, [from[0] + dx, from[1] + dy]]

/** The coordinate that changes most along one side of the frame. A turned map draws its grid lines. */
function sideCoordinates(view: MapView, from: Point, to: Point, isUpright: boolean): string {
  const { show, symbol } = mapGrid()
  const [start, end] = [from, to].map((at) => show(view.toMap(at)))
  const isLevel = Math.abs(view.turn) <= Math.PI / 4
  const axis = isLevel === isUpright ? 1 : 0
  const prefix = `${'xy'[axis]} = `
  const digits = Math.log10(Math.max(10, Math.abs(start[axis]), Math.abs(end[axis])))
  const room = 5.5 * digits + 34
  const length = Math.hypot(to[0] - from[0], to[1] - from[1])
  const [low, high] = [Math.min(start[axis], end[axis]), Math.max(start[axis], end[axis])]
  const margin = ((room / 2 - 4) * (high - low)) / length
  const most = Math.max(1, Math.floor(length / room))
  const roomy = niceTicks(low + margin, high - margin, most)
  const ticks = roomy.length ? roomy : niceTicks(low + margin, high - margin, 3).slice(0, 1)
  const [gridX, gridY] = turned(axis ? [TEXT_WIDTH, 0] : [0, TEXT_WIDTH], view.turn)
  return formatTicks(ticks)
    .map((text, i) => {
      const share = (ticks[i] - start[axis]) / (end[axis] - start[axis])
      const [x, y] = from.map((value, k) => value + share * (to[k] - value))
      const grid = lines([segment([x - gridX, y + gridY], [2 * gridX, -2 * gridY])], GRID)
      const transform = isUpright ? `translate(${x - 8} ${y}) rotate(-90)` : `translate(${x} ${y + 7.5})`
      return (
        (view.turn ? element('g', { 'clip-path': 'url(#frame)', 'stroke-opacity': 0.2 }, grid) : '') +
        lines([segment([x, y], isUpright ? [-2.5, 0] : [0, 2.5])], THIN) +
        element('g', { transform }, label(`${prefix}${text} ${symbol}`, [0, 0], 'middle', COORDINATE_SIZE))
      )
    })
    .join('')
}

/** Map coordinates along the frame's left and lower sides. */
export function coordinates(view: MapView): string {
  const { left, top, width, height } = view.frame
  const corner: Point = [left, top + height]
  return (
    sideCoordinates(view, corner, [left + width, top + height], false) +
    sideCoordinates(view, corner, [left, top], true)
  )
}

export function colourBar(scale: ColourScale, title: string, [left, top]: Point, typeface: Typeface): string {
  const bar = { left, top: top + 11, width: BAR_WIDTH, height: 7 }
  let taken = -Infinity
  const marks = legendTicks(scale, 9).map(({ label: text, position }) => {
    const x = left + BAR_WIDTH * position
    const half = typeface.width(text, LABEL_SIZE) / 2
    const middle = Math.max(x, half)
    const tick = lines([segment([x, bar.top + bar.height], [0, 2.5])], THIN)
    if (middle - half < taken + 4) return tick
    taken = middle + half
    return tick + label(text, [middle, bar.top + bar.height + 8], 'middle')
  })
  return [
    label(typeface.shorten(title, LABEL_SIZE, BAR_WIDTH), [left, top + 4]),
    image(pngOf(paletteBytes(scale.palette), 256, 1, 4), 'image/png', bar),
    rectangle(bar, { fill: 'none', stroke: COLOUR.ink, 'stroke-width': 0.4 }),
    ...marks,
  ].join('')
}

export function northArrow([x, y]: Point, turn: number, size = 1): string {
  const onRose = (point: Point): Point => {
    const [dx, dy] = turned(point, turn)
    return [x + size * dx, y - size * dy]
  }
  const arrow: Point[] = [[0, 5], [4.5, -12], [0, -8], [-4.5, -12], [0, 5]] // prettier-ignore
  return lines([arrow.map(onRose)], THIN, COLOUR.ink) + label('N', onRose([0, 5 + 6 / size]), 'middle')
}

/** A scale bar and, unless each strip has its own, a north arrow, against the frame's right side. */
export function scaleAndNorth(
  { frame, metresPerPoint, turn }: MapView,
  top: number,
  withNorth: boolean,
): string {
  const x = frame.left + frame.width - 6 - 9 * Math.abs(Math.sin(turn))
  const { metres, label: length } = scaleBar(42 * metresPerPoint)
  const width = metres / metresPerPoint
  const bar = { left: x - (withNorth ? 30 : 10) - width, top: top + 14, width, height: 4 }
  return [
    rectangle(bar, { fill: 'white', stroke: COLOUR.ink, 'stroke-width': 0.5 }),
    rectangle({ ...bar, width: width / 2 }, { fill: COLOUR.ink }),
    label('0', [bar.left, top + 26], 'middle'),
    label(length, [bar.left + width, top + 26], 'middle'),
    withNorth ? northArrow([x, top + 15], turn) : '',
  ].join('')
}

/** Its middle is `at`, and it points along (dx, dy) on the page. */
function arrow([x, y]: Point, dx: number, dy: number): Point[][] {
  const head = Math.min(0.45, 2.6 / Math.hypot(dx, dy))
  const tip: Point = [x + dx / 2, y + dy / 2]
  const barb = (side: number): Point => [tip[0] - head * (dx + side * dy), tip[1] - head * (dy - side * dx)]
  return [segment(tip, [-dx, -dy]), [barb(0.5), tip, barb(-0.5)]]
}

const drawArrows = (paths: Point[][]): string =>
  lines(paths, { colour: 'white', width: 1.2 }) + lines(paths, { colour: COLOUR.ink, width: 0.5 })

/** Velocity arrows on a grid over the water, and the entry that gives their scale. Strips share the first one's `fast`. */
export function velocityArrows(
  view: MapView,
  { u, v }: { u: Float64Array; v: Float64Array },
  depth: Float64Array,
  givenFast?: number,
): { fast: number; svg: string; name: string; sample(at: Point): string } | undefined {
  const SPACING = 13
  const { left, top, width, height } = view.frame
  const found: { at: Point; right: number; up: number; speed: number }[] = []
  for (let y = top + SPACING / 2; y < top + height; y += SPACING)
    for (let x = left + SPACING / 2; x < left + width; x += SPACING) {
      const pixel = view.pixelAt([x, y])
      const [right, up] = turned([view.valueAt(pixel, u), view.valueAt(pixel, v)], view.turn)
      if (view.valueAt(pixel, depth) > 0) found.push({ at: [x, y], right, up, speed: Math.hypot(right, up) })
    }
  const fast =
    givenFast ?? Float64Array.from(found, ({ speed }) => speed).sort()[Math.floor(0.95 * found.length)]
  if (!(fast > 1e-6)) return undefined
  const scale = (0.85 * SPACING) / fast
  const reference = roundInShown(fast / 2, 'm/s')
  const visible = found.filter(({ speed }) => speed * scale > 1.5)
  return {
    fast,
    svg: drawArrows(visible.flatMap(({ at, right, up }) => arrow(at, right * scale, -up * scale))),
    name: `Velocity of ${formatQuantity(reference, 'm/s')}`,
    sample: (at) => drawArrows(arrow(at, reference * scale, 0)),
  }
}
