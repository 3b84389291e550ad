// The legend, scale bar, north arrow and caption. They are drawn, so that exported pictures have the same ones.
import {
  formatQuantity,
  legendTicks,
  paletteStops,
  scaleBar,
  shownUnit,
  unitHeading,
} from '../../../solver/index.ts'
import { cssRgb, mapFont, THRESHOLD_COLOUR } from '../../ui/palette.ts'
import type { Legend, Scene } from '../scene.ts'
import { ARROW_LENGTH, arrowPath, haloText, strokeWithHalo, type Pen } from './marks.ts'

const MARGIN = 10
const PADDING = 12
const KEY_HEIGHT = 18
const TITLE_HEIGHT = 16

function card({ ink, palette }: Pen, left: number, top: number, width: number, height: number): void {
  ink.beginPath()
  ink.roundRect(left + 0.5, top + 0.5, width, height, 6)
  ink.fillStyle = palette.card
  ink.fill()
  ink.lineWidth = 1
  ink.strokeStyle = palette.border
  ink.stroke()
}

/** Shortens `text`, but never `ending`. */
function fitText(ink: CanvasRenderingContext2D, text: string, width: number, ending = ''): string {
  const letters = [...text]
  let fitted = text + ending
  while (letters.pop() && ink.measureText(fitted).width > width) fitted = `${letters.join('')}…${ending}`
  return fitted
}

/** One line, or two where it does not fit. */
function titleLines(ink: CanvasRenderingContext2D, { title, unit }: Legend, width: number): string[] {
  const ending = unitHeading('', unit)
  const fits = (text: string): boolean => ink.measureText(text).width <= width
  if (fits(title + ending)) return [title + ending]
  const words = title.split(' ')
  const count = words.findLastIndex((_, i) => fits(words.slice(0, i).join(' ')))
  const rest = fitText(ink, words.slice(count).join(' '), width, ending)
  return count ? [words.slice(0, count).join(' '), rest] : [rest]
}

function drawTicks(
  { ink, palette }: Pen,
  { scale, unit }: Legend,
  left: number,
  top: number,
  width: number,
): void {
  ink.font = mapFont(11)
  ink.textAlign = 'left'
  ink.fillStyle = palette.muted
  let free = -Infinity
  const { show } = shownUnit(unit)
  legendTicks({ ...scale, min: show(scale.min), max: show(scale.max) }).forEach(({ label, position }) => {
    const x = left + width * position
    const size = ink.measureText(label).width
    const start = Math.max(left - 7, Math.min(left + width + 7 - size, x - size / 2))
    ink.fillRect(Math.min(Math.round(x), left + width - 1), top, 1, 4)
    if (start < free) return
    ink.fillText(label, start, top + 15)
    free = start + size + 5
  })
}

function drawTip(ink: CanvasRenderingContext2D, x: number, top: number, reach: number, colour: string): void {
  ink.beginPath()
  ink.moveTo(x, top)
  ink.lineTo(x + reach, top + 5.5)
  ink.lineTo(x, top + 11)
  ink.fillStyle = colour
  ink.fill()
}

interface Key {
  label: string
  symbol(x: number, y: number): void
}

function keys(pen: Pen, { field, velocity, arrows, patches }: Scene): Key[] {
  const { ink } = pen
  const found: Key[] = (patches?.kinds ?? []).map(({ label, colour }) => ({
    label,
    symbol(x, y) {
      ink.fillStyle = colour
      ink.fillRect(x, y - 5, ARROW_LENGTH, 10)
    },
  }))
  if (field?.threshold)
    found.push({
      label: field.threshold.label,
      symbol(x, y) {
        ink.fillStyle = '#fff'
        ink.fillRect(x, y - 2, ARROW_LENGTH, 4)
        ink.fillStyle = cssRgb(THRESHOLD_COLOUR)
        ink.fillRect(x, y - 1, ARROW_LENGTH, 2)
      },
    })
  if (velocity && arrows)
    found.push({
      label: formatQuantity(velocity.reference, 'm/s'),
      symbol(x, y) {
        ink.beginPath()
        arrowPath(ink, x + ARROW_LENGTH / 2, y + 0.5, ARROW_LENGTH, 0)
        strokeWithHalo(pen, 1, 0)
      },
    })
  return found
}

export function drawLegend(pen: Pen, scene: Scene, legend: Legend): void {
  const { ink, view, palette } = pen
  const entries = keys(pen, scene)
  const width = Math.min(270, Math.max(view.width - 220, 190))
  const height = 60 + (entries.length ? KEY_HEIGHT : 0)
  const left = view.width - MARGIN - PADDING - width
  const top = view.height - MARGIN - height
  ink.font = mapFont(12, 600)
  const lines = titleLines(ink, legend, width)
  const extra = TITLE_HEIGHT * (lines.length - 1)
  card(pen, left - PADDING, top - extra, width + 2 * PADDING, height + extra)
  ink.textAlign = 'left'
  ink.fillStyle = palette.text
  lines.forEach((line, i) => ink.fillText(line, left, top + 18 - extra + TITLE_HEIGHT * i))

  const gradient = ink.createLinearGradient(left, 0, left + width, 0)
  const stops = paletteStops(legend.scale.palette)
  stops.forEach((colour, i) => gradient.addColorStop(i / (stops.length - 1), colour))
  ink.fillStyle = gradient
  ink.fillRect(left, top + 26, width, 11)
  ink.strokeRect(left - 0.5, top + 25.5, width + 1, 12)
  if (legend.below) drawTip(ink, left, top + 26, -7, stops[0])
  if (legend.above) drawTip(ink, left + width, top + 26, 7, stops.at(-1)!)
  drawTicks(pen, legend, left, top + 37, width)

  let x = left
  for (const { label, symbol } of entries) {
    symbol(x, top + 66)
    ink.fillStyle = palette.muted
    ink.fillText(label, x + ARROW_LENGTH + 6, top + 70)
    x += ARROW_LENGTH + 20 + ink.measureText(label).width
  }
}

export function drawScaleAndNorth(pen: Pen): void {
  const { ink, view, palette } = pen
  const { metres, label } = scaleBar(48 * view.metresPerPixel)
  const length = Math.round(metres / view.metresPerPixel)
  const left = MARGIN + 34.5
  const base = view.height - MARGIN - 6.5
  ink.beginPath()
  ink.moveTo(left, base - 5)
  ink.lineTo(left, base)
  ink.lineTo(left + length, base)
  ink.lineTo(left + length, base - 5)
  strokeWithHalo(pen, 1.25, 0.8)
  ink.font = mapFont(11)
  ink.textAlign = 'center'
  haloText(pen, label, left + length / 2, base - 6)

  const x = MARGIN + 11
  ink.beginPath()
  ink.moveTo(x, base - 19)
  ink.lineTo(x + 6, base)
  ink.lineTo(x, base - 4.5)
  ink.lineTo(x - 6, base)
  ink.closePath()
  strokeWithHalo(pen, 1, 0.8)
  ink.fillStyle = palette.text
  ink.fill()
  ink.font = mapFont(11, 700)
  haloText(pen, 'N', x, base - 23)
}

export function drawCaption(pen: Pen, lines: string[]): void {
  const { ink, view, palette } = pen
  const font = (line: number): string => (line ? mapFont(12) : mapFont(13, 600))
  const sized = lines.map((line, i) => {
    ink.font = font(i)
    const text = fitText(ink, line, view.width / 2)
    return { text, width: ink.measureText(text).width }
  })
  card(
    pen,
    MARGIN,
    MARGIN,
    Math.max(...sized.map(({ width }) => width)) + 2 * PADDING,
    18 * lines.length + 12,
  )
  ink.textAlign = 'left'
  ink.fillStyle = palette.text
  sized.forEach(({ text }, i) => {
    ink.font = font(i)
    ink.fillText(text, MARGIN + PADDING, MARGIN + 20 + 18 * i)
  })
}
