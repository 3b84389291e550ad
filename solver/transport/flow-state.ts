import type { FlowWindow } from '../record/window.ts'
import type { Cells } from '../mesh/cells.ts'
import { across, crossings, type Crossings } from '../mesh/crossings.ts'
import type { Model } from '../model/model.ts'
import { closedFaces, recordLayout, type RecordLayout } from '../record/layout.ts'
import { linkedCells, linkedVolumes } from '../record/linked-cells.ts'
import { ridgesOf } from '../model/ridges.ts'
import type { Snapshot } from '../record/store.ts'
import { setChannelDispersion } from './channel-dispersion.ts'
import { Barriers } from './barriers.ts'
import { eveningRate } from './dead-zones.ts'
import { Kernel } from './kernel.ts'
import type { TransportSetup } from './transport.ts'

/** A window that moves no more than this depth of water (m) through any cell is still. */
const STILL_DEPTH = 1e-9
/** Decay alone asks for a round in each tenth of its time scale, up to this many in a window, or in the run if that is more. */
const MOST_DECAY_ROUNDS = { window: 200, run: 50_000 }
/** Even still water takes this many rounds in a run where it reacts, so that its curves are smooth. */
const LEAST_REACTING_ROUNDS = 500
/** A round lasts at most this share of the time in which dead zones even out. Splitting then adds 1% to their spreading. */
const MOST_EVENING = 0.4

/** The water that carries the substances: the current window of the flow record, loaded into the kernel. */
export class FlowState {
  readonly model: Model
  readonly cells: Cells
  readonly kernel: Kernel
  readonly layout: RecordLayout
  readonly ports: RecordLayout['ports']
  /** 1 for each port whose water leaves its substances behind. */
  readonly evaporates: Uint8Array
  /** The faces that structures have taken over. Nothing disperses through them. */
  readonly closed: Uint32Array
  readonly barriers: Barriers
  /** m³/s through each link, from its `from` to its `to`. */
  readonly linkRates: Float64Array
  readonly sections: Crossings[]
  /** The sections' faces, one section after another. */
  readonly watched: number[]
  /** m³/s into the model at each port, and through each section. */
  readonly portRates: Float64Array
  readonly sectionRates: Float64Array
  /** m³ in each cell at `origin`, and m³/s. */
  readonly volume: Float64Array
  readonly growth: Float64Array
  readonly discharge: Float64Array
  /** Each cell's velocity (x, y) and dispersion tensor (xx, xy, yy). Valid once `pace` has been asked for. */
  readonly velocity: Float64Array
  readonly tensors: Float64Array
  readonly disperses: boolean
  /** There are reactions or dead zones, so a round is one step of a typical cell. */
  readonly reacts: boolean
  /** Each cell takes 2^level steps in a round. Valid once `pace` has been asked for. */
  readonly levels: Uint8Array
  /** The start of the loaded window. */
  origin = 0
  flows = false
  /** Counts the windows loaded. A steady flow loads one. */
  edition = 0
  private readonly traffic: Float64Array
  private readonly supply: Float64Array
  /** 1/s, of the dead zones that hold the most back. */
  private readonly evening: number
  private span = 0
  private loaded = false
  private plannedPace = 0
  private heldWindow: FlowWindow | undefined

  constructor({ model, cells, depth, kernel, ridges }: TransportSetup) {
    this.model = model
    this.cells = cells
    this.layout = recordLayout(model, cells)
    this.ports = this.layout.ports
    this.evaporates = Uint8Array.from(this.ports.owner, (owner) =>
      Number(this.layout.owners[owner].kind === 'evaporation'),
    )
    this.closed = closedFaces(model, cells)
    this.linkRates = new Float64Array(this.layout.links.from.length)
    const linked = linkedCells(cells, this.layout.links)
    this.sections = model.sections.map(({ line }) => crossings(linked, line))
    this.watched = this.sections.flatMap(({ faces }) => faces)
    this.portRates = new Float64Array(this.ports.cell.length)
    this.sectionRates = new Float64Array(this.sections.length)
    this.kernel = new Kernel(kernel, model, linked, this.watched, this.closed)
    this.volume = this.kernel.column('volume', cells.count)
    this.growth = this.kernel.column('growth', cells.count)
    this.discharge = this.kernel.column('discharge', cells.faces.count)
    this.velocity = this.kernel.column('velocity', 2 * cells.count)
    this.tensors = this.kernel.column('dispersion', 3 * cells.count)
    this.disperses = this.kernel.disperses
    this.barriers = new Barriers(this, this.disperses ? (ridges ?? ridgesOf(model)) : [])
    this.reacts = Boolean(model.reactions?.length || model.transport.storage)
    if (this.reacts) this.kernel.run.setTypicalSteps(1)
    this.evening = model.transport.storage ? eveningRate(model.transport.storage) : 0
    this.traffic = this.kernel.column('traffic', 2 * cells.count)
    this.supply = this.kernel.column('supply', cells.count)
    this.levels = this.kernel.bytes(this.kernel.run.levels.value, cells.count)
    for (let cell = 0; cell < cells.count; cell++) this.volume[cell] = depth[cell] * cells.area[cell]
  }

  /** Concentration × m³ in a kilogram of a substance, or in whatever it is counted in. For mg/L these are grams. */
  perAmount(substance: number): number {
    return 1 / this.model.substances[substance].amountPerVolume
  }

  volumeAt(cell: number, time: number): number {
    return this.volume[cell] + this.growth[cell] * (time - this.origin)
  }

  /** Over the loaded window. */
  meanDepth(cell: number): number {
    return Math.max(0, this.volumeAt(cell, this.origin + this.span / 2)) / this.cells.area[cell]
  }

  isDeeperThan(depth: number, cell: number, time: number): boolean {
    return this.volumeAt(cell, time) > depth * this.cells.area[cell]
  }

  setClock(time: number): void {
    this.kernel.run.setClock(time - this.origin, time)
  }

  /** Does nothing if the window is the current one. A steady flow's first window stands for them all. */
  enter(window: FlowWindow): void {
    if (this.loaded && (this.heldWindow || window.start === this.origin)) return
    if (this.loaded) this.kernel.run.leaveWindow(this.span)
    if (this.model.flow.steady) this.heldWindow = structuredClone(window)
    this.load(window)
  }

  private load(window: FlowWindow): void {
    const { start, end, open, sources, links, exchange } = window
    const faces = linkedVolumes(this.layout.links, window)
    const { traffic, supply, portRates } = this
    const portCells = this.ports.cell
    this.origin = start
    this.span = end - start
    this.kernel.column('discharge', faces.length).set(faces)
    this.linkRates.forEach((_, link) => (this.linkRates[link] = links[link] / this.span))
    if (this.kernel.exchanges)
      this.kernel.column('exchange', faces.length).set(exchange ?? new Float64Array(faces.length))
    traffic.fill(0)
    for (let port = 0; port < portCells.length; port++) supply[portCells[port]] = 0
    for (let port = 0; port < portCells.length; port++) {
      const volume = port < open.length ? open[port] : sources[port - open.length]
      portRates[port] = volume / this.span
      traffic[2 * portCells[port] + (volume > 0 ? 1 : 0)] += Math.abs(volume)
      if (volume > 0) supply[portCells[port]] += portRates[port]
    }
    this.sections.forEach((section, k) => (this.sectionRates[k] = across(section, faces) / this.span))
    this.flows = this.kernel.run.loadWindow(this.span) > STILL_DEPTH || exchange !== undefined
    this.barriers.follow()
    this.loaded = true
    this.plannedPace = 0
    this.edition++
  }

  /** The longest round (s) in this window. The first call plans the window, which clean water never needs. */
  pace(): number {
    if (this.plannedPace === 0) {
      const decay = Math.max(0, ...this.model.substances.map(({ decayRate }) => decayRate))
      const most = Math.max(
        MOST_DECAY_ROUNDS.window,
        (MOST_DECAY_ROUNDS.run * this.span) / this.model.duration,
      )
      const smooth = this.reacts ? (LEAST_REACTING_ROUNDS * this.span) / this.model.duration : 0
      const least = Math.ceil(
        Math.min(
          Math.max(1, smooth, (this.evening * this.span) / MOST_EVENING, 10 * decay * this.span),
          most,
        ),
      )
      if (this.reacts || this.model.transport.method === 'particles') this.kernel.run.findVelocities()
      setChannelDispersion(this)
      this.plannedPace = this.span / this.kernel.run.planWindow(least)
    }
    return this.plannedPace
  }

  get finestLevel(): number {
    return this.kernel.run.finestLevel.value
  }

  get typicalLevel(): number {
    return this.kernel.run.typicalLevel.value
  }

  snapshot(): Snapshot {
    const { origin, span, loaded, heldWindow } = this
    return {
      origin,
      span,
      loaded,
      heldWindow: heldWindow ?? null,
      volume: this.volume.slice(),
      growth: this.growth.slice(),
    }
  }

  /** The window in progress is loaded again by the next `enter`, unless the snapshot was taken at its end. */
  restore(snapshot: Snapshot, windowEnded: boolean): void {
    this.origin = snapshot.origin as number
    this.span = snapshot.span as number
    this.volume.set(snapshot.volume as Float64Array)
    this.growth.set(snapshot.growth as Float64Array)
    this.heldWindow = (snapshot.heldWindow as FlowWindow | null) ?? undefined
    if (this.heldWindow) this.load(this.heldWindow)
    else this.loaded = windowEnded && (snapshot.loaded as boolean)
  }
}
