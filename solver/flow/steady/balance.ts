// Removes the divergence that is left in a settled flow, so that it can be held for any time.
import type { Cells } from '../../mesh/cells.ts'
import type { Model } from '../../model/model.ts'
import { addGains, recordLayout } from '../../record/layout.ts'

/** Discharges are ranked by quarters of an octave, down to 2^-64 of the largest. */
const RANKS = 256

/**
 * Changes the discharges along a spanning tree of the strongest ones, so that every cell balances to rounding.
 * The tree's root is the outside. It is reached through a prescribed discharge only where there is no other way.
 */
export function balanceRates(model: Model, cells: Cells, rates: Float64Array): void {
  const { count, faces } = cells
  const layout = recordLayout(model, cells)
  const { ports, firstLink } = layout
  const from = (link: number): number =>
    link < faces.count ? faces.left[link] : link < firstLink ? count : layout.links.from[link - firstLink]
  const to = (link: number): number =>
    link < faces.count
      ? faces.right[link]
      : link < firstLink
        ? ports.cell[link - faces.count]
        : layout.links.to[link - firstLink]

  // Kruskal's method. A node's links are kept as their number and their exclusive or, which names the last one left.
  const group = Uint32Array.from({ length: count + 1 }, (_, node) => node)
  const groupOf = (node: number): number => {
    while (group[node] !== node) node = group[node] = group[group[node]]
    return node
  }
  const degree = new Uint32Array(count + 1)
  const links = new Uint32Array(count + 1)
  for (const link of strongestFirst(model, cells, firstLink, rates)) {
    const [a, b] = [groupOf(from(link)), groupOf(to(link))]
    if (a === b) continue
    group[Math.max(a, b)] = Math.min(a, b)
    for (const node of [from(link), to(link)]) {
      degree[node]++
      links[node] ^= link
    }
  }

  const excess = new Float64Array(count + 1)
  addGains(cells, layout, rates, excess)
  for (let cell = 0; cell < count; cell++) {
    for (let leaf = cell; leaf < count && degree[leaf] === 1;) {
      const link = links[leaf]
      const next = from(link) === leaf ? to(link) : from(link)
      rates[link] += from(link) === leaf ? excess[leaf] : -excess[leaf]
      excess[next] += excess[leaf]
      degree[leaf] = 0
      degree[next]--
      links[next] ^= link
      leaf = next
    }
  }
}

function strongestFirst(
  { boundaries }: Model,
  { faces, open }: Cells,
  firstLink: number,
  rates: Float64Array,
): number[] {
  const prescribed = new Uint8Array(rates.length).fill(1, faces.count + open.count, firstLink)
  boundaries.forEach(({ condition }, b) => {
    if ('discharge' in condition)
      prescribed.fill(1, faces.count + open.start[b], faces.count + open.start[b + 1])
  })
  const largest = rates.reduce((most, rate) => Math.max(most, Math.abs(rate)), 0)
  const ranked = Array.from({ length: 3 * RANKS }, (): number[] => [])
  rates.forEach((rate, link) => {
    if (rate === 0) return
    const rank = Math.min(RANKS - 1, Math.floor(4 * Math.log2(largest / Math.abs(rate))))
    ranked[rank + RANKS * (!prescribed[link] ? 0 : rate < 0 ? 1 : 2)].push(link)
  })
  return ranked.flat()
}
