// A chart as SVG, on the same axes as in the window.
import {
  formatClock,
  formatTicks,
  niceTicks,
  scalePosition,
  scaleTicks,
  seriesColour,
  withShownY,
  withUnit,
  xAxisOf,
  yAxisOf,
  type Chart,
  type ChartSeries,
  type Point,
  type Rule,
} from '../../../solver/index.ts'
import { COLOUR, type Picture, TEXT_WIDTH } from '../document.ts'
import type { Typeface } from '../typeface.ts'
import {
  type Box,
  element,
  key,
  type KeyEntry,
  label,
  LABEL_SIZE,
  lines,
  lineSample,
  picture,
  rectangle,
  type Stroke,
} from './svg.ts'

const HEIGHT = 165
const MOST_POINTS = 1500
const FILLS: Record<string, string | undefined> = { ground: '#e4dcc8', water: '#dcecf7' }
const GRID = { colour: '#e1e5eb', width: 0.5 }
const AXIS = { colour: COLOUR.muted, width: 0.6 }
const LEVEL = { colour: '#b3202c', width: 0.8, dash: '4 2.5' }
const PLACE = { colour: COLOUR.muted, width: 0.5, dash: '2 2' }
const PLACE_SIZE = 6.5

/** Keeps the highest, the lowest and any gap of each stretch, so that no peak is lost. */
function thinned({ x, y }: ChartSeries): number[] {
  const stride = Math.ceil((2 * x.length) / MOST_POINTS)
  if (stride <= 2) return Array.from(x, (_, i) => i)
  const kept = new Set([0, x.length - 1])
  for (let from = 0; from < x.length; from += stride) {
    let [low, high, gap] = [from, from, from]
    for (let i = from; i < Math.min(x.length, from + stride); i++) {
      if (Number.isNaN(y[i])) gap = i
      else [low, high] = [y[i] >= y[low] ? low : i, y[i] <= y[high] ? high : i]
    }
    kept.add(low).add(high)
    if (Number.isNaN(y[gap])) kept.add(gap)
  }
  return [...kept].sort((a, b) => a - b)
}

/** The curve in pieces, parted at its gaps. */
function pieces(series: ChartSeries, toPage: (x: number, y: number) => Point): Point[][] {
  const found: Point[][] = [[]]
  for (const i of thinned(series)) {
    const point = toPage(series.x[i], series.y[i])
    if (point.every(Number.isFinite)) found.at(-1)!.push(point)
    else found.push([])
  }
  return found.filter((piece) => piece.length)
}

const strokeOf = ({ style }: ChartSeries, colour: string): Stroke => ({
  colour,
  width: 1.2,
  dash: style === 'dashed' ? '6 2.5' : undefined,
})

const dot = ([cx, cy]: Point, colour: string, r = 2.2): string =>
  element('circle', {
    cx,
    cy,
    r,
    fill: colour === COLOUR.ink ? 'none' : colour,
    stroke: colour,
    'stroke-width': 0.8,
  })

function drawSeries(series: ChartSeries, colour: string, paths: Point[][], foot: number): string {
  const points = paths.flat()
  if (series.style === 'points' || points.length === 1)
    return points.map((at) => dot(at, colour, points.length > 80 ? 1.1 : undefined)).join('')
  const fill = FILLS[series.style ?? '']
  const beneath = paths.map((path): Point[] => [[path[0][0], foot], ...path, [path.at(-1)![0], foot]])
  return (
    (fill ? lines(beneath, { colour: 'none', width: 0 }, fill) : '') + lines(paths, strokeOf(series, colour))
  )
}

/** Upright lines, each named at the end that is farther from the `curve`, unless the last name is in the way. */
function drawPlaces(
  places: Rule[],
  across: (x: number) => number,
  curve: Point[],
  plot: Box,
  typeface: Typeface,
): string {
  const foot = plot.top + plot.height
  let free = -Infinity
  return places
    .map(({ value, label: name }) => ({ x: across(value), name }))
    .filter(({ x }) => x >= plot.left - 0.5 && x <= plot.left + plot.width + 0.5)
    .sort((a, b) => a.x - b.x)
    .map(({ x, name }) => {
      if (x < free) return ''
      free = x + PLACE_SIZE + 3
      const atTop = (curve.find(([along]) => along >= x + 5)?.[1] ?? foot) > plot.top + plot.height / 2
      const text = label(
        typeface.shorten(name, PLACE_SIZE, 0.6 * plot.height),
        [0, 0],
        atTop ? 'end' : 'start',
        PLACE_SIZE,
      )
      const transform = `translate(${x + 5} ${atTop ? plot.top + 2 : foot - 3}) rotate(-90)`
      return lines([[plot.top, foot].map((y): Point => [x, y])], PLACE) + element('g', { transform }, text)
    })
    .join('')
}

export function drawChart(given: Chart, typeface: Typeface, height = HEIGHT): Picture {
  const chart = withShownY(given)
  const { series, levels = [], places = [], logY = false } = chart
  const [x, y] = [xAxisOf(chart), yAxisOf(chart, Math.round(height / 30))]
  const xTicks = niceTicks(x.min, x.max, 8)
  const yTicks = y.step ? niceTicks(y.min, y.max, (y.max - y.min) / y.step) : scaleTicks({ ...y, log: true })
  const yLabels = formatTicks(yTicks)
  const left = 24 + Math.max(24, ...yLabels.map((text) => typeface.width(text, LABEL_SIZE)))
  const plot = { left, top: 7, width: TEXT_WIDTH - 18 - left, height: height - 37 }
  const [right, foot] = [left + plot.width, plot.top + plot.height]
  const across = (value: number): number => left + (plot.width * (value / x.size - x.min)) / (x.max - x.min)
  const down = (value: number): number =>
    foot - plot.height * scalePosition({ ...y, log: logY, palette: 'viridis' }, value)
  const level = (value: number): Point[] => [
    [left, down(value)],
    [right, down(value)],
  ]
  const upright = (tick: number): Point[] => [plot.top, foot].map((end) => [across(tick * x.size), end])
  const colours = series.map((one, i) => seriesColour(one, i, { ink: COLOUR.ink }))
  const paths = series.map((one) => pieces(one, (at, value) => [across(at), down(value)]))
  const curves = series.map((one, i) => drawSeries(one, colours[i], paths[i], foot))
  const isFilled = (i: number): boolean => FILLS[series[i].style ?? ''] !== undefined
  const entries: KeyEntry[] = [
    ...series.map((one, i) => ({
      name: one.name,
      sample:
        one.style === 'points' ? (at: Point) => dot(at, colours[i]) : lineSample(strokeOf(one, colours[i])),
    })),
    ...levels.map((rule) => ({ name: rule.label, sample: lineSample(LEVEL) })),
  ]
  const names = key(
    entries.length === 1 && entries[0].name === chart.yLabel ? [] : entries,
    [left, height],
    typeface,
  )
  const yName = typeface.shorten(
    chart.yLabel ?? '',
    LABEL_SIZE,
    height - 25 - typeface.width(chart.yUnit ?? '', LABEL_SIZE),
  )
  const clock = chart.timeAxis && chart.startDate ? ` since ${formatClock(chart.startDate, 0)}` : ''
  const parts = [
    lines([...yTicks.map(level), ...xTicks.map(upright)], GRID),
    element(
      'clipPath',
      { id: 'plot' },
      rectangle({ left: left - 3, top: 0, width: plot.width + 6, height: foot + 3 }, {}),
    ),
    element(
      'g',
      { 'clip-path': 'url(#plot)' },
      [...curves.filter((_, i) => isFilled(i)), ...curves.filter((_, i) => !isFilled(i))].join(''),
    ),
    lines(
      levels.map(({ value }) => level(value)),
      LEVEL,
    ),
    drawPlaces(places, across, paths[0]?.flat() ?? [], plot, typeface),
    lines(
      [
        [
          [left, plot.top],
          [left, foot],
          [right, foot],
        ],
      ],
      AXIS,
    ),
    ...formatTicks(xTicks).map((text, i) => label(text, [across(xTicks[i] * x.size), foot + 8], 'middle')),
    ...yLabels.map((text, i) => label(text, [left - 5, down(yTicks[i])], 'end')),
    label(withUnit(`${chart.xLabel ?? ''}${clock}`, x.unit), [(left + right) / 2, foot + 21], 'middle'),
    element(
      'g',
      { transform: `translate(7 ${(plot.top + foot) / 2 + 3}) rotate(-90)` },
      label(withUnit(yName, chart.yUnit ?? ''), [0, 0], 'middle'),
    ),
    names.svg,
  ]
  return picture(parts.join(''), height + names.height)
}
