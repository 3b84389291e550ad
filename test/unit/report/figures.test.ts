import fc from 'fast-check'
import { describe, expect, it } from 'vitest'
import { layOutTable } from '../../../main/report/columns.ts'
import { TEXT_WIDTH } from '../../../main/report/document.ts'
import { drawChart } from '../../../main/report/figures/chart.ts'
import { MapMaker } from '../../../main/report/figures/map.ts'
import { drawMarkers } from '../../../main/report/figures/markers.ts'
import { renderSvg } from '../../../main/report/figures/render.ts'
import {
  fitted,
  MapView,
  nodePoints,
  turnedExtent,
  USUAL_HEIGHT,
  bestTurn,
} from '../../../main/report/figures/view.ts'
import { Typeface } from '../../../main/report/typeface.ts'
import { colourAt } from '../../../solver/presentation/colours.ts'
import { gridMesh, onNodes } from '../analysis/made-up.ts'

const typeface = new Typeface()
const [EAST, NORTH] = [400_000, 6_500_000]
const mesh = gridMesh(20, 10, (s, t) => [EAST + 200 * s, NORTH + 100 * t])
const view = new MapView(mesh, fitted(turnedExtent(nodePoints(mesh), 0), 0, USUAL_HEIGHT))

describe('a map', () => {
  it("has each value's colour in its place, ends at the shore, and shows the user's image on land", async () => {
    const bed = onNodes(mesh, (x) => x - EAST)
    // Red in the north and green in the south.
    const image = {
      corners: [
        [EAST, NORTH + 100],
        [EAST + 200, NORTH + 100],
        [EAST, NORTH],
      ],
      width: 1,
      height: 8,
      data: {
        type: 'rgba',
        bytes: Uint8Array.from({ length: 32 }, (_, i) => (i % 4 === 3 || i % 4 === i >> 4 ? 255 : 0)),
      },
    }
    const { svg } = await new MapMaker(mesh, bed, typeface, image).draw({
      depth: bed.map((z) => Math.max(0, 123 - z)),
      layer: {
        values: onNodes(mesh, (x, y) => y - NORTH),
        scale: { palette: 'viridis', min: 0, max: 100 },
        title: 'y',
      },
    })
    const pixels = await renderSvg(svg, TEXT_WIDTH, typeface, 'pixels')
    const expectColour = (x, y, colour) => {
      const [column, row] = view.toPage([EAST + x, NORTH + y]).map(Math.floor)
      colour.forEach((byte, k) =>
        expect(Math.abs(pixels[4 * (row * TEXT_WIDTH + column) + k] - byte)).toBeLessThan(5),
      )
    }
    expectColour(30, 20, colourAt('viridis', 0.2))
    expectColour(90, 75, colourAt('viridis', 0.75))
    expectColour(121.5, 80, colourAt('viridis', 0.8))
    expectColour(124.5, 80, [255, 51, 51])
    expectColour(180, 20, [51, 255, 51])
  })

  it('is turned to lay a long river across the page, with its north arrow and coordinates', async () => {
    const north = gridMesh(4, 40, (s, t) => [EAST + 100 * s, NORTH + 2000 * t])
    expect(bestTurn(nodePoints(mesh))).toBe(0)
    expect(bestTurn(nodePoints(north))).toBeCloseTo(Math.PI / 2)
    const values = onNodes(north, (x, y) => y - NORTH)
    const layer = { values, scale: { palette: 'viridis', min: 0, max: 2000 }, title: 'Northing' }
    const { svg } = await new MapMaker(north, values, typeface).draw({ layer })
    const pixels = await renderSvg(svg, TEXT_WIDTH, typeface, 'pixels')
    const column = Math.round(/translate\(([\d.]+) [\d.]+\)"><text[^>]*>y = 6,501,500 m/.exec(svg)[1])
    colourAt('viridis', 0.75).forEach((byte, k) =>
      expect(Math.abs(pixels[4 * (25 * TEXT_WIDTH + column + 2) + k] - byte)).toBeLessThan(6),
    )
    expect(column).toBeGreaterThan(TEXT_WIDTH / 2)
    expect(Number(/<text x="([\d.]+)"[^>]*>N</.exec(svg)[1])).toBeGreaterThan(TEXT_WIDTH - 10)
  })

  it('never has labels on each other or outside its frame', () => {
    const marker = fc.record({
      name: fc.string({ minLength: 1, maxLength: 60 }),
      x: fc.nat(200),
      y: fc.nat(100),
    })
    const property = fc.property(fc.array(marker, { maxLength: 60, size: 'max' }), (places) => {
      const markers = places.map(({ name, x, y }) => ({ kind: 'gauge', name, at: [EAST + x, NORTH + y] }))
      const { labels, unlabelled } = drawMarkers(view, markers, typeface, () => 0)
      expect(labels.length + unlabelled).toBe(markers.length)
      if (markers.length < 5) expect(unlabelled).toBe(0)
      const apart = (a, b) => a.left + a.width <= b.left || a.top + a.height <= b.top
      expect(labels.every((a, i) => labels.slice(0, i).every((b) => apart(a, b) || apart(b, a)))).toBe(true)
      const corners = labels.flatMap(({ left, top, width, height }) => [
        [left, top],
        [left + width, top + height],
      ])
      expect(corners.every((corner) => view.pixelAt(corner) >= 0)).toBe(true)
    })
    fc.assert(property, { seed: 1, numRuns: 25 })
  })
})

it('a chart of a long series keeps its one spike', () => {
  const x = Float64Array.from({ length: 200_000 }, (_, i) => i)
  const { svg } = drawChart(
    {
      series: [{ name: 'spike', x, y: x.map((i) => (i === 123_457 ? 1 : 0)) }],
      xLabel: 'Time',
      timeAxis: true,
    },
    typeface,
  )
  const curve = [...svg.matchAll(/ d="(.*?)"/g)].map(([, d]) => d).sort((a, b) => b.length - a.length)[0]
  const heights = curve
    .slice(1)
    .split('L')
    .map((point) => Number(point.split(' ')[1]))
  expect(heights.length).toBeLessThan(2000)
  expect(Math.max(...heights) - Math.min(...heights)).toBeGreaterThan(100)
  expect(svg).toContain('Time (h)')
})

it("a table fills the text's width, and a long name does not squeeze its numbers", () => {
  const { widths } = layOutTable(
    { headings: ['Gauge', 'Level (m)'], rows: [['W'.repeat(200), '6,500,012.50']] },
    typeface,
  )
  expect(widths[0] + widths[1]).toBeCloseTo(TEXT_WIDTH, 1)
  expect(widths[1]).toBeGreaterThan(typeface.width('6,500,012.50', 8) + 8)
})
