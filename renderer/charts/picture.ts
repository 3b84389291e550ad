// Charts as a picture for a page: always on white, with their titles.
import type { TitledChart } from '../../solver/index.ts'
import { mapFont } from '../ui/palette.ts'
import { init } from './echarts.ts'
import { chartOption } from './option.ts'

const WIDTH = 960
const TITLE_HEIGHT = 34

/** The charts are stacked, and the canvas is given their size. */
export function paintCharts(canvas: HTMLCanvasElement, charts: TitledChart[], pixelRatio: number): void {
  const height = charts.length > 1 ? 270 : 440
  canvas.width = WIDTH * pixelRatio
  canvas.height = charts.length * (height + TITLE_HEIGHT) * pixelRatio
  const ink = canvas.getContext('2d')!
  ink.fillStyle = '#fff'
  ink.fillRect(0, 0, canvas.width, canvas.height)
  ink.scale(pixelRatio, pixelRatio)
  ink.fillStyle = '#1c2632'
  ink.font = mapFont(14, 600)
  charts.forEach((chart, index) => {
    const top = index * (height + TITLE_HEIGHT)
    const sheet = document.createElement('canvas')
    const drawn = init(sheet, null, { width: WIDTH, height, devicePixelRatio: pixelRatio })
    drawn.setOption(chartOption(chart, { dark: false, width: WIDTH, height, still: true }))
    ink.fillText(chart.title, 12, top + 24, WIDTH - 24)
    ink.drawImage(sheet, 0, top + TITLE_HEIGHT, WIDTH, height)
    drawn.dispose()
  })
}
