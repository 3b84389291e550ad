// Nested dissection (George, 1973): an order of elimination that keeps the fill of a mesh's matrix small.

/** Node i has the entries from `start[i]` up to `start[i + 1]`, and every link stands at both its ends. */
export interface Graph {
  start: Uint32Array
  other: Uint32Array
}

export interface Front {
  /** Its pivots, and then its border: the later nodes that their elimination touches. */
  members: number[]
  pivots: number
  children: Front[]
}

const LEAF = 6

/** Cuts along whichever of the `axes`, values at the nodes, gives the shortest separator. */
export function dissect({ start, other }: Graph, axes: ArrayLike<number>[]): Front {
  const count = start.length - 1
  const part = new Uint32Array(count)
  const seen = new Uint32Array(count)
  const eliminated = new Uint8Array(count)
  let stamp = 0

  const split = (nodes: number[]): number[][] | undefined => {
    const own = ++stamp
    for (const node of nodes) part[node] = own
    let best: number[][] | undefined
    let least = Infinity
    for (const axis of axes) {
      let middle = 0
      for (const node of nodes) middle += axis[node] / nodes.length
      const [low, high, between]: number[][] = [[], [], []]
      for (const node of nodes) {
        let list = axis[node] > middle ? high : low
        for (let k = start[node]; list === low && k < start[node + 1]; k++)
          if (part[other[k]] === own && axis[other[k]] > middle) list = between
        list.push(node)
      }
      const cost = (between.length + 0.5) / Math.min(low.length + between.length, high.length)
      if (cost < least) [best, least] = [[low, high, between], cost]
    }
    return best
  }

  const build = (nodes: number[]): Front => {
    const [low, high, pivots] = (nodes.length > LEAF && split(nodes)) || [[], [], nodes]
    const children = [low, high].filter((side) => side.length > 0).map(build)
    const members = pivots.slice()
    const own = ++stamp
    const meet = (node: number): void => {
      if (!eliminated[node] && seen[node] !== own) members.push(node)
      seen[node] = own
    }
    for (const node of pivots) eliminated[node] = 1
    for (const node of pivots) for (let k = start[node]; k < start[node + 1]; k++) meet(other[k])
    for (const child of children)
      for (let k = child.pivots; k < child.members.length; k++) meet(child.members[k])
    return { members, pivots: pivots.length, children }
  }
  return build(Array.from({ length: count }, (_, node) => node))
}
