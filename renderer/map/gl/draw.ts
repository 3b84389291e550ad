// Draws a scene's surfaces, back to front.
import { paletteBytes, signedDepth, type ColourScale, type TriangleMesh } from '../../../solver/index.ts'
import type { Viewport } from '../camera.ts'
import { THRESHOLD_COLOUR, unitRgb, type MapPalette } from '../../ui/palette.ts'
import { spacedParticles } from '../particles.ts'
import { quantile } from '../quantile.ts'
import { onSurface, type Legend, type Scene } from '../scene.ts'
import { innerEdges, meshShading, paintable, wetOnly } from '../surface.ts'
import { drawImage, drawTerrain, type Backdrop } from './backdrop.ts'
import { placement, type Device, type Uniforms } from './device.ts'
import { DOTS, FLAT, MAX_CONTOURS, SURFACE } from './shaders.ts'

export interface Shot {
  scene: Scene
  view: Viewport
  palette: MapPalette
  pixelRatio: number
  backdrop?: Backdrop
}

/** Lines drawn once at each of these parts of a pixel look smooth, at far less cost than multisampling the map. */
const SMOOTHING = [
  [-0.125, -0.375],
  [0.375, -0.125],
  [0.125, 0.375],
  [-0.375, 0.125],
]
const MOST_SMOOTHED_NODES = 30_000

function relative({ x, y }: { x: Float64Array; y: Float64Array }, mesh: TriangleMesh): Float32Array {
  const positions = new Float32Array(2 * x.length)
  for (let i = 0; i < x.length; i++) {
    positions[2 * i] = x[i] - mesh.x[0]
    positions[2 * i + 1] = y[i] - mesh.y[0]
  }
  return positions
}

function colouring(device: Device, legend: Legend | undefined): Uniforms {
  const { palette, min, max, log }: ColourScale = legend?.scale ?? {
    palette: 'terrain',
    min: 0,
    max: 1,
    log: false,
  }
  const colours = device.texture('colours', [palette], (gl) => {
    gl.texImage2D(gl.TEXTURE_2D, 0, gl.RGBA, 256, 1, 0, gl.RGBA, gl.UNSIGNED_BYTE, paletteBytes(palette))
  })
  return {
    colours,
    range: [min, max],
    logarithmic: log,
    clearBelow: legend?.clearBelow ?? false,
  }
}

function drawSurface(device: Device, shot: Shot, cells: TriangleMesh, common: Uniforms): void {
  const { gl } = device
  const { mesh = cells, bed, depth, field, opacity = 1 } = onSurface(shot.scene)
  device.attribute(0, 2, 'surface', [mesh], () => relative(mesh, cells))
  const { triangles } = mesh
  if (bed) device.attribute(1, 1, 'shade', [mesh, bed], () => meshShading(mesh, bed))
  if (bed && depth)
    device.attribute(2, 1, 'depth', [mesh, bed, depth], () => new Float32Array(signedDepth(mesh, bed, depth)))
  if (field) {
    const mask = field.onWater ? depth : undefined
    const { value, cover } = device.keep('field', [mesh, field.values, mask], () =>
      paintable(mesh, field.values, mask),
    )
    device.attribute(3, 1, 'value', [value], () => value)
    device.attribute(4, 1, 'cover', [cover], () => cover)
  }
  const contours = new Float32Array(MAX_CONTOURS)
  const levels = field?.contours?.slice(0, MAX_CONTOURS) ?? []
  contours.set(levels)
  const deepWater = device.keep(
    'deep water',
    [depth],
    () => (depth && quantile(wetOnly(depth, depth), 0.98)) ?? 1,
  )
  device.use(SURFACE, common, {
    shallow: unitRgb(shot.palette.shallow),
    deep: unitRgb(shot.palette.deep),
    shore: unitRgb(shot.palette.shore),
    alarm: unitRgb(THRESHOLD_COLOUR),
    landOpacity: shot.backdrop || (shot.scene.terrain?.length && !field) ? 0 : 1,
    opacity,
    pixelRatio: shot.pixelRatio,
    deepWater,
    hasWater: Boolean(bed && depth),
    hasField: Boolean(field),
    onWater: Boolean(field?.onWater && depth),
    hasThreshold: Boolean(field?.threshold),
    threshold: field?.threshold?.value ?? 0,
    contourCount: levels.length,
    contours,
  })
  const count = device.bind('triangles', [mesh], gl.ELEMENT_ARRAY_BUFFER, () => triangles)
  gl.drawElements(gl.TRIANGLES, count, gl.UNSIGNED_INT, 0)
  device.dropAttributes(1)
}

function drawWireframe(device: Device, { view, palette }: Shot, mesh: TriangleMesh, common: Uniforms): void {
  const { gl } = device
  device.attribute(0, 2, 'nodes', [mesh], () => relative(mesh, mesh))
  const count = device.bind('edges', [mesh], gl.ELEMENT_ARRAY_BUFFER, () => innerEdges(mesh.triangles))
  // Edges fade as they crowd together, so that they never hide the colours under them.
  const spacing = device.keep('spacing', [mesh], () => Math.sqrt(quantile(mesh.area, 0.5) ?? 1))
  const alpha = Math.min(0.4, 0.05 + (0.035 * spacing) / view.metresPerPixel)
  const offsets = mesh.x.length > MOST_SMOOTHED_NODES ? [[0, 0]] : SMOOTHING
  for (const [right, up] of offsets) {
    const nudge = [(2 * right) / gl.drawingBufferWidth, (2 * up) / gl.drawingBufferHeight]
    device.use(FLAT, common, { nudge, paint: unitRgb(palette.ink), alpha: alpha / offsets.length })
    gl.drawElements(gl.LINES, count, gl.UNSIGNED_INT, 0)
  }
}

export function drawScene(device: Device, shot: Shot): void {
  const { gl } = device
  const { scene, view, palette, backdrop } = shot
  const { mesh, particles } = scene
  gl.viewport(0, 0, gl.drawingBufferWidth, gl.drawingBufferHeight)
  const [red, green, blue] = unitRgb(palette.paper)
  gl.clearColor(red, green, blue, 1)
  gl.clear(gl.COLOR_BUFFER_BIT)
  gl.enable(gl.BLEND)
  gl.blendFunc(gl.ONE, gl.ONE_MINUS_SRC_ALPHA)

  const paints = { ...colouring(device, scene.legend), land: unitRgb(palette.land) }
  const tinted = Boolean(scene.legend && !scene.field)
  if (backdrop) drawImage(device, view, backdrop)
  if (scene.terrain)
    drawTerrain(device, view, scene.terrain, { ...paints, tinted, opacity: backdrop ? 0.35 : 1 })
  if (mesh) {
    const place = placement(view, [mesh.x[0], mesh.y[0]])
    drawSurface(device, shot, mesh, { ...place, ...paints })
    if (scene.wireframe) drawWireframe(device, shot, mesh, place)
    if (particles?.x.length) {
      // Many particles are drawn small and faint, so that the colours under them still show.
      const boldness = Math.min(1, (300 / particles.x.length) ** 0.2)
      const shown = spacedParticles(particles, view)
      device.attribute(0, 2, 'particles', [shown], () => relative(shown, mesh))
      const size = Math.max(1.5, 3.5 * boldness) * shot.pixelRatio
      device.use(DOTS, place, { size, paint: unitRgb(palette.ink), alpha: Math.max(0.5, 0.7 * boldness) })
      gl.drawArrays(gl.POINTS, 0, shown.x.length)
    }
    device.dropAttributes(0)
  }
  device.sweep()
}
