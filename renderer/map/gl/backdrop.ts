// What lies under the mesh: the user's image and the shaded terrain.
import type { GridPreview, ImagePreview } from '../../../preload/previews.ts'
import { valueRange, type Point } from '../../../solver/index.ts'
import type { Viewport } from '../camera.ts'
import { shading } from '../surface.ts'
import { placement, type Device, type Uniforms } from './device.ts'
import { IMAGE, TERRAIN } from './shaders.ts'

/** Every WebGL2 device that the app runs on takes textures of this size. */
const MAX_TEXTURE = 8192

export interface Backdrop {
  corners: [Point, Point, Point]
  bitmap: ImageBitmap
}

export async function decodeImage({ corners, width, height, data }: ImagePreview): Promise<Backdrop> {
  const bytes = new Uint8ClampedArray(data.bytes)
  const source = data.type === 'rgba' ? new ImageData(bytes, width) : new Blob([bytes], { type: data.type })
  const shrink = Math.min(1, MAX_TEXTURE / Math.max(width, height))
  const bitmap = await createImageBitmap(source, {
    premultiplyAlpha: 'none',
    resizeWidth: Math.ceil(width * shrink),
    resizeHeight: Math.ceil(height * shrink),
  })
  return { corners, bitmap }
}

function sheet(view: Viewport, [corner, right, below]: [Point, Point, Point]): Uniforms {
  return {
    ...placement(view, corner),
    side: [right[0] - corner[0], right[1] - corner[1]],
    down: [below[0] - corner[0], below[1] - corner[1]],
  }
}

export function drawImage(device: Device, view: Viewport, { corners, bitmap }: Backdrop): void {
  const picture = device.texture('image', [bitmap], (gl) => {
    gl.texImage2D(gl.TEXTURE_2D, 0, gl.RGBA, gl.RGBA, gl.UNSIGNED_BYTE, bitmap)
    gl.generateMipmap(gl.TEXTURE_2D)
    gl.texParameteri(gl.TEXTURE_2D, gl.TEXTURE_MIN_FILTER, gl.LINEAR_MIPMAP_LINEAR)
  })
  device.use(IMAGE, sheet(view, corners), { picture })
  device.gl.drawArrays(device.gl.TRIANGLE_STRIP, 0, 4)
}

function terrainCells({ extent, columns, rows, values }: GridPreview, [low, high]: Point): Float32Array {
  const width = (extent[2] - extent[0]) / columns
  const height = (extent[3] - extent[1]) / rows
  const rise = (i: number, before: number, after: number): number => {
    const central = (values[after] - values[before]) / 2
    return Number.isNaN(central)
      ? values[after] - values[i] || values[i] - values[before] || 0 * values[i]
      : central
  }
  const light = shading(
    values.map((_, i) => rise(i, i % columns ? i - 1 : -1, (i + 1) % columns ? i + 1 : -1) / width),
    values.map((_, i) => rise(i, i + columns, i - columns) / height),
  )
  const cells = new Float32Array(4 * values.length)
  for (let i = 0; i < values.length; i++) {
    if (Number.isNaN(values[i])) continue
    cells[4 * i] = (values[i] - low) / (high - low || 1)
    cells[4 * i + 1] = light[i]
    cells[4 * i + 2] = 1
  }
  return cells
}

export function drawTerrain(device: Device, view: Viewport, grids: GridPreview[], style: Uniforms): void {
  grids.forEach((grid, index) => {
    const range = device.keep(`heights ${index}`, [grid], () => valueRange(grid.values))
    const heights: Point = [range?.min ?? 0, range?.max ?? 1]
    const picture = device.texture(`terrain ${index}`, [grid], (gl) => {
      const cells = terrainCells(grid, heights)
      gl.texImage2D(gl.TEXTURE_2D, 0, gl.RGBA16F, grid.columns, grid.rows, 0, gl.RGBA, gl.FLOAT, cells)
    })
    const [west, south, east, north] = grid.extent
    const corners: [Point, Point, Point] = [
      [west, north],
      [east, north],
      [west, south],
    ]
    device.use(TERRAIN, sheet(view, corners), style, { picture, heights })
    device.gl.drawArrays(device.gl.TRIANGLE_STRIP, 0, 4)
  })
}
