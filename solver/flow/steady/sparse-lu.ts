// A multifrontal LU factorisation (Duff and Reid, 1983) of a matrix with a block of 3 by 3 for each node and each link.
// It does not pivot: the matrix of an upwind scheme has no need.
import { dissect, type Front, type Graph } from './dissection.ts'

interface FrontCalls {
  assembleFront(front: number, nodes: number, blocks: number, list: number, count: number): void
  extendFront(
    parent: number,
    parentNodes: number,
    child: number,
    nodes: number,
    pivots: number,
    places: number,
  ): void
  factorFront(front: number, nodes: number, pivots: number, factors: number): void
  forwardFront(
    factors: number,
    nodes: number,
    pivots: number,
    members: number,
    values: number,
    local: number,
  ): void
  backwardFront(
    factors: number,
    nodes: number,
    pivots: number,
    members: number,
    values: number,
    local: number,
  ): void
}

/** A front's lists, by their place among all lists, and its factors, by their place in bytes. */
interface LaidFront {
  nodes: number
  pivots: number
  members: number
  entries: number
  entryCount: number
  /** Where its border stands in its parent. */
  places: number
  factors: number
  children: LaidFront[]
}

const MOST_BYTES = 2 ** 30
/** The kernel's module keeps this much at the start of any memory to itself. */
const RESERVED = 2048
const frontBytes = (nodes: number, rows = nodes): number => 3 * rows * (12 * nodes + 16)

export class SparseLU {
  /** Nine entries for each node's own block, and then for each entry of the graph, in the row of its first end. */
  readonly blocks: Float32Array
  /** Four entries for each node, of which three count. `solve` turns the right side into the solution. */
  readonly values: Float32Array
  private readonly calls: FrontCalls
  private readonly bytes: Uint8Array
  /** Children before their parents. */
  private readonly fronts: LaidFront[]
  private readonly listsAt: number
  private readonly factorsAt: number
  private readonly workAt: number

  /** Null where the factors would take too much memory. */
  static of(graph: Graph, axes: ArrayLike<number>[], module: WebAssembly.Module): SparseLU | null {
    const plan = layOut(graph, dissect(graph, axes))
    return plan.factorBytes + plan.workBytes > MOST_BYTES ? null : new SparseLU(graph, plan, module)
  }

  private constructor({ start, other }: Graph, plan: ReturnType<typeof layOut>, module: WebAssembly.Module) {
    const count = start.length - 1
    const blocksAt = RESERVED + 16 * count
    this.listsAt = blocksAt + 36 * (count + other.length) + 16
    this.factorsAt = this.listsAt + 4 * plan.lists.length
    this.workAt = this.factorsAt + plan.factorBytes + 16
    const pages = Math.ceil((this.workAt + plan.workBytes + 64) / 65536)
    const memory = new WebAssembly.Memory({ initial: pages, maximum: pages, shared: true })
    this.calls = new WebAssembly.Instance(module, { env: { memory } }).exports as unknown as FrontCalls
    this.bytes = new Uint8Array(memory.buffer)
    this.values = new Float32Array(memory.buffer, RESERVED, 4 * count)
    this.blocks = new Float32Array(memory.buffer, blocksAt, 9 * (count + other.length))
    new Uint32Array(memory.buffer, this.listsAt).set(plan.lists)
    this.fronts = plan.fronts
  }

  factor(front = this.fronts.at(-1)!, at = this.workAt): void {
    const { calls, listsAt } = this
    const end = at + frontBytes(front.nodes)
    this.bytes.fill(0, at, end)
    calls.assembleFront(
      at,
      front.nodes,
      this.blocks.byteOffset,
      listsAt + 4 * front.entries,
      front.entryCount,
    )
    for (const child of front.children) {
      this.factor(child, end)
      calls.extendFront(at, front.nodes, end, child.nodes, child.pivots, listsAt + 4 * child.places)
    }
    calls.factorFront(at, front.nodes, front.pivots, this.factorsAt + front.factors)
  }

  solve(): void {
    const { calls, fronts, listsAt, factorsAt, workAt } = this
    for (const { factors, nodes, pivots, members } of fronts)
      calls.forwardFront(factorsAt + factors, nodes, pivots, listsAt + 4 * members, RESERVED, workAt)
    for (let k = fronts.length - 1; k >= 0; k--) {
      const { factors, nodes, pivots, members } = fronts[k]
      calls.backwardFront(factorsAt + factors, nodes, pivots, listsAt + 4 * members, RESERVED, workAt)
    }
  }
}

function layOut(
  { start, other }: Graph,
  root: Front,
): { fronts: LaidFront[]; lists: number[]; factorBytes: number; workBytes: number } {
  const count = start.length - 1
  const plan = { fronts: [] as LaidFront[], lists: [] as number[], factorBytes: 0, workBytes: 0 }
  const { lists } = plan
  const place = new Int32Array(count).fill(-1)
  const lay = ({ members, pivots, children }: Front, under: number): LaidFront => {
    const nodes = members.length
    plan.workBytes = Math.max(plan.workBytes, under + frontBytes(nodes))
    const laid = children.map((child) => lay(child, under + frontBytes(nodes)))
    const front = {
      nodes,
      pivots,
      members: lists.length,
      entries: 0,
      entryCount: 0,
      places: 0,
      factors: plan.factorBytes,
      children: laid,
    }
    members.forEach((node, k) => (lists.push(node), (place[node] = k)))
    children.forEach((child, c) => {
      laid[c].places = lists.length
      for (let k = child.pivots; k < child.members.length; k++) lists.push(place[child.members[k]])
    })
    front.entries = lists.length
    for (let row = 0; row < pivots; row++) {
      const node = members[row]
      lists.push(node, row, row)
      for (let k = start[node]; k < start[node + 1]; k++) {
        const column = place[other[k]]
        if (column >= 0) lists.push(count + k, row, column)
        if (column >= pivots) lists.push(count + other.indexOf(node, start[other[k]]), column, row)
      }
    }
    front.entryCount = (lists.length - front.entries) / 3
    for (const node of members) place[node] = -1
    plan.factorBytes += frontBytes(nodes, pivots) + 36 * pivots * (nodes - pivots)
    plan.fronts.push(front)
    return front
  }
  lay(root, 0)
  return plan
}
