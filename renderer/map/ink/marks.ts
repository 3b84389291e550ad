// Lines and symbols over the map's surfaces.
import { outlineRings, type TriangleMesh } from '../../../solver/index.ts'
import { toScreen, type Viewport } from '../camera.ts'
import { cssRgb, mapFont, type MapPalette } from '../../ui/palette.ts'
import type { Marker } from '../scene.ts'
import type { ScreenGrid } from './screen-grid.ts'

export interface Pen {
  ink: CanvasRenderingContext2D
  view: Viewport
  palette: MapPalette
}

export const ARROW_SPACING = 26
/** The length of an arrow at the reference speed. */
export const ARROW_LENGTH = 22

/** As sources and gauges look on the screen. */
const PIN_COLOURS = { source: '#dc2650', gauge: '#0c8f6b' }
const DIAMOND = [
  [0, -7.5],
  [7.5, 0],
  [0, 7.5],
  [-7.5, 0],
]

const outlines = new WeakMap<TriangleMesh, Uint32Array[]>()

export function drawOutline({ ink, view, palette }: Pen, mesh: TriangleMesh): void {
  const rings = outlines.get(mesh) ?? outlineRings(mesh)
  outlines.set(mesh, rings)
  ink.beginPath()
  for (const ring of rings) {
    ink.moveTo(...toScreen(view, [mesh.x[ring[0]], mesh.y[ring[0]]]))
    for (const node of ring) ink.lineTo(...toScreen(view, [mesh.x[node], mesh.y[node]]))
    ink.closePath()
  }
  ink.lineWidth = 1.25
  ink.strokeStyle = palette.muted
  ink.stroke()
}

/** Adds an arrow, centred on (x, y), to the current path. */
export function arrowPath(ink: CanvasRenderingContext2D, x: number, y: number, dx: number, dy: number): void {
  const head = Math.min(0.45, 4.5 / Math.hypot(dx, dy))
  const tipX = x + dx / 2
  const tipY = y + dy / 2
  ink.moveTo(x - dx / 2, y - dy / 2)
  ink.lineTo(tipX, tipY)
  ink.moveTo(tipX - head * (dx + dy / 2), tipY - head * (dy - dx / 2))
  ink.lineTo(tipX, tipY)
  ink.lineTo(tipX - head * (dx - dy / 2), tipY - head * (dy + dx / 2))
}

/** Strokes the current path so that it shows on any colour. */
export function strokeWithHalo({ ink, palette }: Pen, width: number, halo = 0.45): void {
  ink.lineWidth = width + 1.6
  ink.strokeStyle = cssRgb(palette.paper, halo)
  ink.stroke()
  ink.lineWidth = width
  ink.strokeStyle = cssRgb(palette.ink, 0.9)
  ink.stroke()
}

export function drawArrows(pen: Pen, grid: ScreenGrid, reference: number): void {
  const { left, top, spacing, columns, u, v } = grid
  pen.ink.beginPath()
  for (let i = 0; i < u.length; i++) {
    const speed = Math.hypot(u[i], v[i])
    const length = ARROW_LENGTH * Math.min(1.4, speed / reference)
    if (!(length > 1.2)) continue
    const x = left + (i % columns) * spacing
    const y = top + Math.floor(i / columns) * spacing
    arrowPath(pen.ink, x, y, (u[i] / speed) * length, (-v[i] / speed) * length)
  }
  strokeWithHalo(pen, 1)
}

export function haloText({ ink, palette }: Pen, text: string, x: number, y: number): void {
  ink.lineWidth = 3
  ink.strokeStyle = palette.halo
  ink.strokeText(text, x, y)
  ink.fillStyle = palette.text
  ink.fillText(text, x, y)
}

export function drawMarkers(pen: Pen, markers: Marker[]): void {
  const { ink, view, palette } = pen
  ink.font = mapFont(12, 600)
  ink.textAlign = 'left'
  for (const { at, label, shape } of markers) {
    const [x, y] = toScreen(view, at)
    ink.beginPath()
    if (shape === 'gauge') for (const [right, down] of DIAMOND) ink.lineTo(x + right, y + down)
    else ink.arc(x, y, 6, 0, 2 * Math.PI)
    ink.closePath()
    ink.fillStyle = shape === 'ring' ? palette.card : PIN_COLOURS[shape]
    ink.fill()
    ink.lineWidth = 1.5
    ink.strokeStyle = shape === 'ring' ? palette.text : '#fff'
    ink.stroke()
    haloText(pen, label, x + 10, y + 4)
  }
}
