// Paints a scene on stacked canvases: surfaces with WebGL, and lines and text over them.
import type { Viewport } from './camera.ts'
import { decodeImage, type Backdrop } from './gl/backdrop.ts'
import { Device } from './gl/device.ts'
import { drawScene } from './gl/draw.ts'
import { drawCaption, drawLegend, drawScaleAndNorth } from './ink/furniture.ts'
import { ARROW_SPACING, drawArrows, drawMarkers, drawOutline } from './ink/marks.ts'
import { drawPatches } from './ink/patches.ts'
import { velocityGrid } from './ink/screen-grid.ts'
import { mapPalette } from '../ui/palette.ts'
import type { Scene } from './scene.ts'

export const NO_WEBGL =
  'The map needs WebGL 2, which this computer does not offer. Update the graphics driver.'

function resize(canvas: HTMLCanvasElement, { width, height }: Viewport, pixelRatio: number): void {
  const [columns, rows] = [width, height].map((size) => Math.max(1, Math.round(size * pixelRatio)))
  if (canvas.width !== columns) canvas.width = columns
  if (canvas.height !== rows) canvas.height = rows
}

/** A cleared 2D context that takes CSS pixels. */
export function freshInk(
  canvas: HTMLCanvasElement,
  view: Viewport,
  pixelRatio: number,
): CanvasRenderingContext2D {
  resize(canvas, view, pixelRatio)
  const ink = canvas.getContext('2d')!
  ink.setTransform(pixelRatio, 0, 0, pixelRatio, 0, 0)
  ink.clearRect(0, 0, view.width + 1, view.height + 1)
  ink.lineJoin = 'round'
  ink.lineCap = 'round'
  return ink
}

export class Painter {
  readonly surface: HTMLCanvasElement
  readonly overlay: HTMLCanvasElement
  private device: Device | null = null
  private image: Scene['image']
  private backdrop: Backdrop | undefined

  /** `onRestored` is called when the system gives back a context that it took away, as after sleep. */
  constructor(surface: HTMLCanvasElement, overlay: HTMLCanvasElement, onRestored?: () => void) {
    this.surface = surface
    this.overlay = overlay
    const connect = (): void => {
      const gl = surface.getContext('webgl2', { antialias: false, depth: false, alpha: false })
      this.device = gl && new Device(gl)
    }
    connect()
    surface.addEventListener('webglcontextlost', (event) => event.preventDefault())
    surface.addEventListener('webglcontextrestored', () => {
      connect()
      onRestored?.()
    })
  }

  get works(): boolean {
    return this.device !== null
  }

  /** Decodes the image that later scenes are painted over. */
  async setImage(image: Scene['image']): Promise<void> {
    this.image = image
    const backdrop = image && (await decodeImage(image))
    if (image !== this.image) return backdrop?.bitmap.close()
    this.backdrop?.bitmap.close()
    this.backdrop = backdrop
  }

  /** The legend and the scale go on `top`, where something lies between that and the overlay. */
  paint(scene: Scene, view: Viewport, dark: boolean, pixelRatio: number, top?: HTMLCanvasElement): void {
    const palette = mapPalette(dark)
    resize(this.surface, view, pixelRatio)
    if (this.device && !this.device.gl.isContextLost())
      drawScene(this.device, { scene, view, palette, pixelRatio, backdrop: this.backdrop })

    const pen = { ink: freshInk(this.overlay, view, pixelRatio), view, palette }
    const { mesh, depth, velocity } = scene
    if (mesh && scene.patches) drawPatches(pen, mesh, scene.patches)
    if (mesh) drawOutline(pen, mesh)
    if (mesh && depth && velocity && scene.arrows) {
      // Where the data's colours cover the water, the theme says nothing of what the arrows lie on.
      const onData = { ...pen, palette: mapPalette(dark && Boolean(scene.legend?.clearBelow)) }
      drawArrows(onData, velocityGrid(mesh, velocity, depth, view, ARROW_SPACING), velocity.reference)
    }
    if (scene.markers) drawMarkers(pen, scene.markers)
    const topPen = top ? { ...pen, ink: freshInk(top, view, pixelRatio) } : pen
    if (scene.legend) drawLegend(topPen, scene, scene.legend)
    if (scene.caption) drawCaption(topPen, scene.caption)
    drawScaleAndNorth(topPen)
  }

  dispose(): void {
    this.backdrop?.bitmap.close()
    this.device?.gl.getExtension('WEBGL_lose_context')?.loseContext()
    this.device = null
  }
}
