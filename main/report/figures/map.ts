// A whole map: our own raster, with lines, labels and legends over and round it.
import type { Extent, ImagePreview } from '../../../preload/previews.ts'
import {
  contourLines,
  distancesAlong,
  extendToShore,
  outlineRings,
  signedDepth,
  type Point,
  type TriangleMesh,
} from '../../../solver/index.ts'
import type { Picture } from '../document.ts'
import type { Typeface } from '../typeface.ts'
import { colourBar, coordinates, scaleAndNorth, STRIP_HEIGHT, velocityArrows } from './furniture.ts'
import { drawMarkers, type Marker } from './markers.ts'
import { addEdges, addImage, hillshade, type Layer, paint, shadedGround, WATER } from './raster.ts'
import {
  element,
  image,
  key,
  type KeyEntry,
  lines,
  lineSample,
  picture,
  pngOf,
  rectangle,
  type Stroke,
} from './svg.ts'
import { bestTurn, closeUp, MapView, PIXELS_PER_POINT, turnedExtent, USUAL_HEIGHT } from './view.ts'

export interface MapContent {
  /** The map closes in on these, if they take up little of the mesh. */
  focus?: Point[]
  /** The most that the frame may be high, in points. */
  tallest?: number
  /** Shows the water, and confines the layer to it. */
  depth?: Float64Array
  /** The key's name for water that the layer leaves uncoloured. */
  water?: string
  layer?: Layer & { title: string }
  edges?: boolean
  velocity?: { u: Float64Array; v: Float64Array }
  overlays?: { name: string; lines: Point[][]; stroke: Stroke }[]
  markers?: Marker[]
}

/** With no colour bar, the key takes its place, up to here. */
const KEY_BESIDE_SCALE = 320
/** In points. */
const NARROW_WATER = 6
const SHORE = { colour: '#2b4a66', width: 0.45 }
const MESH_EDGE = { colour: '#555555', width: 0.6 }

const waterSample = ([x, y]: Point): string =>
  rectangle(
    { left: x - 7, top: y - 3.5, width: 14, height: 7 },
    { fill: `rgb(${WATER})`, stroke: SHORE.colour, 'stroke-width': SHORE.width },
  )

/** Whether the water is, on average, so narrow on the page that lines of the usual weight would hide it. */
function isNarrow({ mesh, metresPerPoint }: MapView, depth: Float64Array, shore: Point[][]): boolean {
  const area = mesh.area.reduce((sum, part, node) => (depth[node] > 0 ? sum + part : sum), 0)
  const length = shore.reduce((sum, line) => sum + distancesAlong(line).at(-1)!, 0)
  return (2 * area) / metresPerPoint ** 2 < NARROW_WATER * length
}

/** Draws the maps of one mesh. */
export class MapMaker {
  private readonly mesh: TriangleMesh
  private readonly bed: Float64Array
  private readonly typeface: Typeface
  private readonly background: ImagePreview | undefined
  private readonly shade: Float64Array
  private readonly outline: Point[][]
  private readonly turn: number
  private last: { id: string; view: MapView; ground: Uint8ClampedArray } | undefined

  constructor(mesh: TriangleMesh, bed: Float64Array, typeface: Typeface, background?: ImagePreview) {
    this.mesh = mesh
    this.bed = bed
    this.typeface = typeface
    this.background = background
    this.outline = outlineRings(mesh).map((ring) =>
      [...ring, ring[0]].map((node) => [mesh.x[node], mesh.y[node]]),
    )
    this.turn = bestTurn(this.outline.flat())
    this.shade = hillshade(mesh, bed, this.turn)
  }

  async draw(content: MapContent): Promise<Picture & { unlabelled: number }> {
    const { mesh, typeface } = this
    const [whole, part] = [this.outline.flat(), content.focus ?? []].map((points) =>
      turnedExtent(points, this.turn),
    )
    const { view, ground } = await this.base(closeUp(whole, part), content.tallest ?? USUAL_HEIGHT)
    const { frame } = view
    const depth = content.depth && signedDepth(mesh, this.bed, content.depth)
    const layer =
      content.layer && content.depth
        ? { ...content.layer, values: extendToShore(mesh, content.layer.values, content.depth) }
        : content.layer
    const pixels = ground.slice()
    paint(view, pixels, this.shade, layer, depth)
    if (content.edges) addEdges(view, pixels)

    const onPage = (paths: Point[][]): Point[][] => paths.map((path) => path.map(view.toPage))
    const busy = (at: Point): number => {
      const pixel = view.pixelAt(at)
      if (!(view.valueAt(pixel, depth ?? this.shade) > 0)) return view.triangle[pixel] >= 0 ? 0.2 : 0
      return layer?.floor !== undefined && view.valueAt(pixel, layer.floorOf ?? layer.values) > layer.floor
        ? 1
        : 0.3
    }
    const arrows = content.velocity && depth && velocityArrows(view, content.velocity, depth)
    const overlays = (content.overlays ?? []).filter((overlay) => overlay.lines.length)
    const markers = drawMarkers(view, content.markers ?? [], typeface, busy)
    const shore = depth ? onPage(contourLines(mesh, depth, 0)) : []
    const weight = depth && isNarrow(view, depth, shore) ? 0.3 : 1
    const drawing = [
      lines(shore, { ...SHORE, width: weight * SHORE.width }),
      lines(onPage(this.outline), MESH_EDGE),
      arrows?.svg ?? '',
      ...overlays.map(
        ({ lines: paths, stroke }) =>
          lines(onPage(paths), { colour: 'white', width: weight * (stroke.width + 0.8) }) +
          lines(onPage(paths), { ...stroke, width: weight * stroke.width }),
      ),
      markers.svg,
    ]
    const entries: KeyEntry[] = [
      ...markers.key,
      ...overlays.map(({ name, stroke }) => ({ name, sample: lineSample(stroke) })),
      ...(arrows ? [arrows] : []),
      ...(content.water ? [{ name: content.water, sample: waterSample }] : []),
    ]
    const strip = frame.top + frame.height + 15
    const keyTop = strip + (layer ? STRIP_HEIGHT : 4)
    const names = key(entries, [frame.left, keyTop], typeface, layer ? undefined : KEY_BESIDE_SCALE)
    const parts = [
      element(
        'g',
        { 'image-rendering': 'optimizeSpeed' },
        image(pngOf(new Uint8Array(pixels.buffer), view.columns, view.rows, 3), 'image/png', frame),
      ),
      element('clipPath', { id: 'frame' }, rectangle(frame, {})),
      element('g', { 'clip-path': 'url(#frame)' }, drawing.join('')),
      coordinates(view),
      layer ? colourBar(layer.scale, layer.title, [frame.left, strip], typeface) : '',
      scaleAndNorth(view, strip),
      names.svg,
    ]
    return {
      ...picture(parts.join(''), Math.max(strip + STRIP_HEIGHT, keyTop + names.height)),
      pixelsPerPoint: PIXELS_PER_POINT,
      unlabelled: markers.unlabelled,
    }
  }

  /** Maps come in runs with the same view, so the last one is kept. */
  private async base(extent: Extent, tallest: number): Promise<{ view: MapView; ground: Uint8ClampedArray }> {
    const id = [...extent, tallest].join()
    if (this.last?.id === id) return this.last
    const view = new MapView(this.mesh, extent, tallest, this.turn)
    const ground = shadedGround(view, this.shade)
    if (this.background) await addImage(view, ground, this.background, this.typeface)
    this.last = { id, view, ground }
    return this.last
  }
}
