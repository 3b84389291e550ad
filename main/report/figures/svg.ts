// The few SVG elements that figures are made of, in points, with y downwards.
import { crc32, deflateSync } from 'node:zlib'
import type { Point } from '../../../solver/index.ts'
import { COLOUR, oneLine, type Picture, TEXT_WIDTH } from '../document.ts'
import { byDirection } from '../scripts.ts'
import { FONT_FAMILY, type Typeface } from '../typeface.ts'

export const LABEL_SIZE = 7.5

export interface Box {
  left: number
  top: number
  width: number
  height: number
}

type Attributes = Record<string, string | number | undefined>

const rounded = (value: number): number => Math.round(100 * value) / 100
const escape = (text: string): string =>
  text.replace(/[&<>"]/g, (character) => `&#${character.charCodeAt(0)};`)

export function element(name: string, attributes: Attributes, inner = ''): string {
  const pairs = Object.entries(attributes).flatMap(([key, value]) =>
    value === undefined ? [] : [` ${key}="${typeof value === 'number' ? rounded(value) : value}"`],
  )
  return `<${name}${pairs.join('')}>${inner}</${name}>`
}

/** `y` is the middle of the line of text. */
export function label(
  text: string,
  [x, y]: Point,
  anchor: 'start' | 'middle' | 'end' = 'start',
  size = LABEL_SIZE,
): string {
  const style = { 'font-family': FONT_FAMILY, 'font-size': size, fill: COLOUR.ink, 'text-anchor': anchor }
  const pieces = byDirection(oneLine(text)).map((piece) => escape(piece.text))
  return element(
    'text',
    { x, y: y + 0.35 * size, ...style },
    pieces.length > 1 ? pieces.map((piece) => element('tspan', {}, piece)).join('') : pieces[0],
  )
}

export interface Stroke {
  colour: string
  width: number
  dash?: string
}

/** Leaves out points too close to the last one to be seen. */
export function lines(polylines: Point[][], { colour, width, dash }: Stroke, fill = 'none'): string {
  const d = polylines
    .map((line) => {
      let last: Point = [Infinity, Infinity]
      const seen = line.filter((point, i) => {
        const apart = i === line.length - 1 || Math.hypot(point[0] - last[0], point[1] - last[1]) > 0.25
        if (apart) last = point
        return apart
      })
      return `M${seen.map(([x, y]) => `${rounded(x)} ${rounded(y)}`).join('L')}`
    })
    .join('')
  const stroke = {
    stroke: colour,
    'stroke-width': width,
    'stroke-dasharray': dash,
    'stroke-linejoin': 'round',
  }
  return d && element('path', { d, fill, ...stroke })
}

export const rectangle = ({ left, top, width, height }: Box, attributes: Attributes): string =>
  element('rect', { x: left, y: top, width, height, ...attributes })

function chunk(type: string, data: Uint8Array): Buffer {
  const bytes = Buffer.concat([Buffer.alloc(4), Buffer.from(type), data, Buffer.alloc(4)])
  bytes.writeUInt32BE(data.length)
  bytes.writeUInt32BE(crc32(bytes.subarray(4, -4)), bytes.length - 4)
  return bytes
}

/** With Node's own deflate: a PNG library in JavaScript took most of a report's time. */
export function pngOf(data: Uint8Array, width: number, height: number, channels: 3 | 4): Uint8Array {
  const stride = width * channels
  const rows = Buffer.alloc(height * (1 + stride))
  for (let row = 0; row < height; row++)
    rows.set(data.subarray(row * stride, (row + 1) * stride), row * (1 + stride) + 1)
  const header = Buffer.from([0, 0, 0, 0, 0, 0, 0, 0, 8, channels === 3 ? 2 : 6, 0, 0, 0])
  header.writeUInt32BE(width)
  header.writeUInt32BE(height, 4)
  const signature = Buffer.from('\x89PNG\r\n\x1a\n', 'latin1')
  return Buffer.concat([
    signature,
    chunk('IHDR', header),
    chunk('IDAT', deflateSync(rows, { level: 3 })),
    chunk('IEND', Buffer.alloc(0)),
  ])
}

export function image(bytes: Uint8Array, type: string, { left, top, width, height }: Box): string {
  const href = `data:${type};base64,${Buffer.from(bytes).toString('base64')}`
  return element('image', { x: left, y: top, width, height, preserveAspectRatio: 'none', 'xlink:href': href })
}

export function picture(inner: string, height: number, width = TEXT_WIDTH): Picture {
  const spaces = { xmlns: 'http://www.w3.org/2000/svg', 'xmlns:xlink': 'http://www.w3.org/1999/xlink' }
  height = Math.ceil(height)
  return {
    svg: element('svg', { ...spaces, width, height, viewBox: `0 0 ${width} ${height}` }, inner),
    width,
    height,
  }
}

export interface KeyEntry {
  name: string
  /** Draws a sample, up to 16 wide, round a point. */
  sample(at: Point): string
}

export const lineSample =
  (stroke: Stroke) =>
  ([x, y]: Point): string =>
    lines([[-8, 8].map((dx): Point => [x + dx, y])], stroke)

/** Samples with their names, in as many rows as they need. */
export function key(
  entries: KeyEntry[],
  [left, top]: Point,
  typeface: Typeface,
  right = TEXT_WIDTH,
): { svg: string; height: number } {
  const ROW = 12
  let [x, rows, svg] = [left, entries.length ? 1 : 0, '']
  for (const entry of entries) {
    const name = typeface.shorten(entry.name, LABEL_SIZE, 185)
    const width = 20 + typeface.width(name, LABEL_SIZE)
    if (x + width > right) [x, rows] = [left, rows + 1]
    const y = top + (rows - 0.5) * ROW
    svg += entry.sample([x + 8, y]) + label(name, [x + 20, y])
    x += width + 12
  }
  return { svg, height: rows * ROW }
}
