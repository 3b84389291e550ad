// A whole map: our own raster, with lines, labels and legends over and round it.
import type { ImagePreview } from '../../../preload/previews.ts'
import {
  between,
  contourLines,
  distancesAlong,
  extendToShore,
  formatQuantity,
  outlineRings,
  scaleBar,
  shownUnit,
  signedDepth,
  unitSystem,
  type Point,
  type RiverAxis,
  type TriangleMesh,
} from '../../../solver/index.ts'
import { COLOUR, type Picture } from '../document.ts'
import type { Typeface } from '../typeface.ts'
import {
  colourBar,
  coordinates,
  northArrow,
  scaleAndNorth,
  STRIP_HEIGHT,
  velocityArrows,
} from './furniture.ts'
import { drawMarkers, type Marker } from './markers.ts'
import { inStrips, STRIP_GAP } from './strips.ts'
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
import {
  bestTurn,
  closeUp,
  fitted,
  MapView,
  PIXELS_PER_POINT,
  turned,
  turnedExtent,
  USUAL_HEIGHT,
  type Window,
} from './view.ts'

export interface MapContent {
  /** A finer mesh over the same ground, which the arrays are on. */
  surface?: { mesh: TriangleMesh; bed: Float64Array }
  /** The map closes in on these, if they take up little of the mesh. */
  focus?: Point[]
  /** A close view of this place. */
  around?: { at: Point; radius: number }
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

interface Panel {
  view: MapView
  ground: Uint8ClampedArray
}

/** The least room between two marks of distance, in points. */
const CHAINAGE_APART = 75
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

/** For a strip's north arrow. */
function emptiestCorner(
  { frame: { left, top, width, height } }: MapView,
  busy: (at: Point) => number,
): Point {
  const corners = [left + width - 15, left + 15].flatMap((x) =>
    [top + 15, top + height - 15].map((y): Point => [x, y]),
  )
  const cost = ([x, y]: Point): number =>
    [-12, 0, 12].reduce(
      (sum, dx) => sum + busy([x + dx, y - 12]) + busy([x + dx, y + 12]) + busy([x + dx, y]),
      0,
    )
  return corners.reduce((best, corner) => (cost(corner) < cost(best) ? corner : best))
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
  private finer: MapMaker | undefined
  private readonly axis: RiverAxis | undefined
  private last: { id: string; panels: Panel[] } | undefined

  constructor(
    mesh: TriangleMesh,
    bed: Float64Array,
    typeface: Typeface,
    background?: ImagePreview,
    axis?: RiverAxis,
  ) {
    this.axis = axis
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
    const { surface } = content
    if (surface && surface.mesh !== mesh) {
      this.finer ??= new MapMaker(surface.mesh, surface.bed, typeface, this.background, this.axis)
      return this.finer.draw(content)
    }
    const panels = await this.panels(this.windows(content))
    const isCut = panels.length > 1
    const depth = content.depth && signedDepth(mesh, this.bed, content.depth)
    const layer =
      content.layer && content.depth
        ? { ...content.layer, values: extendToShore(mesh, content.layer.values, content.depth) }
        : content.layer
    const shore = depth ? contourLines(mesh, depth, 0) : []
    const overlays = (content.overlays ?? []).filter((overlay) => overlay.lines.length)
    const [{ view: first }] = panels
    const allMarkers = content.markers ? [...content.markers, ...this.chainageMarks(first)] : []
    const entries = new Map<string, KeyEntry>()
    let [top, unlabelled] = [0, 0]
    let arrows: ReturnType<typeof velocityArrows>

    const drawn = panels.map(({ view, ground }) => {
      const { frame } = view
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
      const own = content.velocity && depth && velocityArrows(view, content.velocity, depth, arrows?.fast)
      const markers = drawMarkers(view, allMarkers, typeface, busy)
      const weight = depth && isNarrow(view, depth, onPage(shore)) ? 0.3 : 1
      const drawing = [
        lines(onPage(shore), { ...SHORE, width: weight * SHORE.width }),
        lines(onPage(this.outline), MESH_EDGE),
        own?.svg ?? '',
        ...overlays.map(
          ({ lines: paths, stroke }) =>
            lines(onPage(paths), { colour: 'white', width: weight * (stroke.width + 0.8) }) +
            lines(onPage(paths), { ...stroke, width: weight * stroke.width }),
        ),
        markers.svg,
      ]
      const id = `frame${top || ''}`
      const raster = image(
        pngOf(new Uint8Array(pixels.buffer), view.columns, view.rows, 3),
        'image/png',
        frame,
      )
      const svg = element(
        'g',
        { transform: `translate(0 ${top})` },
        element('g', { 'image-rendering': 'optimizeSpeed' }, raster) +
          element('clipPath', { id }, rectangle(frame, {})) +
          element('g', { 'clip-path': `url(#${id})` }, drawing.join('')) +
          (isCut ? northArrow(emptiestCorner(view, busy), view.turn, 0.6) : coordinates(view)) +
          rectangle(frame, { fill: 'none', stroke: COLOUR.muted, 'stroke-width': 0.6 }),
      )
      for (const entry of markers.key) entries.set(entry.name, entry)
      arrows ??= own
      unlabelled += markers.unlabelled
      top += frame.height + STRIP_GAP
      return svg
    })

    const { left } = first.frame
    const beneath = top + (isCut ? 3 : 13)
    const keyTop = beneath + (layer ? STRIP_HEIGHT : 4)
    const samples = [
      ...entries.values(),
      ...overlays.map(({ name, stroke }) => ({ name, sample: lineSample(stroke) })),
      ...(arrows ? [arrows] : []),
      ...(content.water ? [{ name: content.water, sample: waterSample }] : []),
    ]
    const names = key(samples, [left, keyTop], typeface, layer ? undefined : KEY_BESIDE_SCALE)
    const legends = [
      layer ? colourBar(layer.scale, layer.title, [left, beneath], typeface) : '',
      scaleAndNorth(first, beneath, !isCut),
      names.svg,
    ]
    return {
      ...picture([...drawn, ...legends].join(''), Math.max(beneath + STRIP_HEIGHT, keyTop + names.height)),
      pixelsPerPoint: PIXELS_PER_POINT,
      unlabelled,
    }
  }

  private windows({ focus = [], around, tallest = USUAL_HEIGHT }: MapContent): Window[] {
    const { turn, axis } = this
    if (around) {
      const [x, y] = turned(around.at, turn)
      return [
        fitted([x - around.radius, y - around.radius, x + around.radius, y + around.radius], turn, tallest),
      ]
    }
    const outline = this.outline.flat()
    const whole = turnedExtent(outline, turn)
    const extent = closeUp(whole, turnedExtent(focus, turn))
    const single = fitted(extent, turn, tallest)
    return axis ? inStrips(axis, extent === whole ? outline : focus, single, tallest) : [single]
  }

  private chainageMarks({ metresPerPoint }: MapView): Marker[] {
    const { axis } = this
    if (!axis) return []
    const step = scaleBar(CHAINAGE_APART * metresPerPoint).metres
    const last = axis.points.length - 1
    return Array.from({ length: Math.floor(axis.to / step) + 1 }, (_, k): Marker => {
      const place = (last * k * step) / axis.to
      const before = Math.min(last - 1, Math.floor(place))
      const at = between(axis.points[before], axis.points[before + 1], place - before)
      const isLong = shownUnit('km').show(step / 1000) > (unitSystem() === 'si' ? 0.199 : 0.999)
      return {
        kind: 'chainage',
        at,
        name: isLong ? formatQuantity((k * step) / 1000, 'km', 6) : formatQuantity(k * step, 'm', 6),
      }
    })
  }

  /** Maps come in runs with the same view, so the last one is kept. */
  private async panels(windows: Window[]): Promise<Panel[]> {
    const id = JSON.stringify(windows)
    if (this.last?.id === id) return this.last.panels
    const panels: Panel[] = []
    for (const window of windows) {
      const view = new MapView(this.mesh, window)
      const ground = shadedGround(view, this.shade)
      if (this.background) await addImage(view, ground, this.background, this.typeface)
      panels.push({ view, ground })
    }
    this.last = { id, panels }
    return panels
  }
}
