// Gmsh's MSH format, versions 2.2 and 4.1, as text or binary (Gmsh reference manual, "File formats").
import { LIMITS } from '../../../solver/index.ts'
import type { MeshContent } from '../content.ts'
import { FORMAT_LIMITS } from '../limits.ts'
import type { ReadContext } from '../read-context.ts'
import { MeshBuilder } from './builder.ts'
import { GmshCursor } from './gmsh-cursor.ts'

/** For each number of corners, the element types and their numbers of nodes. The corners come first. */
const NODE_COUNTS: Record<number, Record<number, number>> = {
  1: { 15: 1 },
  2: { 1: 2, 8: 3, 26: 4, 27: 5, 28: 6 },
  3: { 2: 3, 9: 6, 20: 9, 21: 10, 22: 12, 23: 15, 24: 15, 25: 21 },
  4: { 3: 4, 16: 8, 10: 9, 39: 12, 36: 16, 40: 16, 37: 25, 41: 20, 38: 36 },
}
const SHAPES = new Map(
  Object.entries(NODE_COUNTS).flatMap(([corners, types]) =>
    Object.entries(types).map(
      ([type, nodes]) => [Number(type), { corners: Number(corners), nodes }] as const,
    ),
  ),
)
const SOLID_TYPES = [4, 5, 6, 7, 11, 12, 13, 14, 17, 18, 19, 29, 30, 31, 92, 93]
const MOST_ELEMENTS = 2 * FORMAT_LIMITS.triangles
const MOST_GROUPS = 100

interface Gmsh {
  cursor: GmshCursor
  builder: MeshBuilder
  /** Both by "dimension tag". */
  groupNames: Map<string, string>
  entityGroups: Map<string, number[]>
  /** Each line element's group, nodes and offset. Groups may be named later in the file. */
  lines: [number, number, number, number][]
}

function readFormat(cursor: GmshCursor): string {
  cursor.skipPast('$MeshFormat')
  const version = cursor.word()
  if (!/^(2(\.[012])?|4\.1)$/.test(version))
    cursor.fail(
      `Version ${version.slice(0, 10)} of Gmsh's format is not read.`,
      'Save the mesh as version 4.1 or 2.2.',
    )
  const binary = cursor.written() === 1
  cursor.sizeBytes = cursor.written()
  cursor.restOfLine()
  cursor.binary = binary
  if (binary) cursor.little = cursor.integer() === 1
  return version
}

function readGroupNames({ cursor, groupNames }: Gmsh): void {
  for (let left = cursor.count(cursor.written(), MOST_ELEMENTS, 'names'); left > 0; left--)
    groupNames.set(
      `${cursor.written()} ${cursor.written()}`,
      cursor.restOfLine().replace(/^"|"$/g, '').trim(),
    )
}

function readEntities({ cursor, entityGroups }: Gmsh, partitioned: boolean): void {
  const tags = (limit: number): number[] =>
    cursor.list(cursor.count(cursor.size(), limit, 'tags'), () => cursor.integer())
  if (partitioned) {
    cursor.size()
    cursor.list(2 * cursor.count(cursor.size(), MOST_ELEMENTS, 'entities'), () => cursor.integer())
  }
  const counts = cursor.list(4, () => cursor.count(cursor.size(), MOST_ELEMENTS, 'entities'))
  counts.forEach((count, dimension) => {
    for (let i = 0; i < count; i++) {
      const tag = cursor.integer()
      // A line between two partitions carries the groups of the surface that it cuts.
      const parentDimension = partitioned ? cursor.list(2, () => cursor.integer())[0] : dimension
      if (partitioned) tags(MOST_ELEMENTS)
      cursor.list(dimension === 0 ? 3 : 6, () => cursor.real())
      const groups = tags(MOST_GROUPS).map(Math.abs)
      if (parentDimension === dimension) entityGroups.set(`${dimension} ${tag}`, groups)
      if (dimension > 0) tags(MOST_ELEMENTS)
    }
  })
}

function readNode({ cursor, builder }: Gmsh, id: number): void {
  builder.addNode(id, cursor.real(), cursor.real(), cursor.real(), cursor.offset)
}

/** Version 2 gives these counts as a line of text, even in a binary file. */
function countLine(cursor: GmshCursor, limit: number, things: string): number {
  const count = cursor.count(cursor.written(), limit, things)
  cursor.restOfLine()
  return count
}

function readNodes2(gmsh: Gmsh, parametric: boolean): void {
  const { cursor } = gmsh
  for (let left = countLine(cursor, LIMITS.nodes, 'nodes'); left > 0; left--) {
    readNode(gmsh, cursor.integer())
    if (!parametric) continue
    const [dimension] = cursor.list(2, () => cursor.integer())
    cursor.list(dimension % 3, () => cursor.real())
  }
}

/** Visits each block of a version 4 section, with its three leading integers and its count. */
function eachBlock(
  cursor: GmshCursor,
  limit: number,
  things: string,
  visit: (head: number[], count: number) => void,
): void {
  const [blocks, total] = cursor.list(4, () => cursor.size())
  let left = cursor.count(total, limit, things)
  for (let i = cursor.count(blocks, MOST_ELEMENTS, 'blocks'); i > 0; i--) {
    const head = cursor.list(3, () => cursor.integer())
    const count = cursor.count(cursor.size(), limit, things)
    left -= count
    if (left < 0) break
    visit(head, count)
  }
  if (left !== 0) cursor.fail(`$${cursor.section} does not hold the ${total} ${things} that it announced.`)
}

function readNodes4(gmsh: Gmsh): void {
  const { cursor } = gmsh
  eachBlock(cursor, LIMITS.nodes, 'nodes', ([dimension, , parametric], count) => {
    for (const id of cursor.list(count, () => cursor.size())) {
      readNode(gmsh, id)
      if (parametric) cursor.list(Math.min(dimension, 3), () => cursor.real())
    }
  })
}

function readElement(
  { cursor, builder, lines }: Gmsh,
  type: number,
  groups: number[],
  readId: () => number,
): void {
  if (SOLID_TYPES.includes(type))
    cursor.fail('This is a 3D mesh: it has solid elements.', 'Mesh it in 2D (gmsh -2).')
  const shape =
    SHAPES.get(type) ??
    cursor.fail(`Elements of type ${type} are not read.`, 'Save a mesh of first-order triangles.')
  const corners = cursor.list(shape.nodes, readId).slice(0, shape.corners)
  if (shape.corners > 2) builder.addFace(corners, groups, cursor.offset)
  if (shape.corners !== 2) return
  builder.lineCount++
  for (const group of groups) lines.push([group, corners[0], corners[1], cursor.offset])
}

function readElements2(gmsh: Gmsh): void {
  const { cursor } = gmsh
  const integer = (): number => cursor.integer()
  const readTagged = (type: number, tagCount: number): void => {
    const [group] = cursor.list(cursor.count(tagCount, MOST_GROUPS, 'tags'), integer)
    readElement(gmsh, type, group ? [Math.abs(group)] : [], integer)
  }
  for (let left = countLine(cursor, MOST_ELEMENTS, 'elements'); left > 0;) {
    const head = cursor.list(3, integer)
    if (!cursor.binary) {
      readTagged(head[1], head[2])
      left--
      continue
    }
    const [type, count, tagCount] = head
    if (count < 1 || count > left) cursor.fail('$Elements does not hold the elements that it announced.')
    for (let i = 0; i < count; i++, left--) {
      integer()
      readTagged(type, tagCount)
    }
  }
}

function readElements4(gmsh: Gmsh): void {
  const { cursor, entityGroups } = gmsh
  eachBlock(cursor, MOST_ELEMENTS, 'elements', ([dimension, entity, type], count) => {
    const groups = entityGroups.get(`${dimension} ${entity}`) ?? []
    for (let i = 0; i < count; i++) {
      cursor.size()
      readElement(gmsh, type, groups, () => cursor.size())
    }
  })
}

function readSection(gmsh: Gmsh, isVersion4: boolean): void {
  const { cursor } = gmsh
  const { section } = cursor
  if (section === 'PhysicalNames') readGroupNames(gmsh)
  else if (section === 'Entities' || section === 'PartitionedEntities')
    readEntities(gmsh, section !== 'Entities')
  else if (section === 'Nodes' && isVersion4) readNodes4(gmsh)
  else if (section === 'Nodes' || section === 'ParametricNodes') readNodes2(gmsh, section !== 'Nodes')
  else if (section === 'Elements') (isVersion4 ? readElements4 : readElements2)(gmsh)
  else return void (cursor.skipPast(`$End${section}`) || cursor.cutShort())
  const end = cursor.word()
  if (end === `$End${section}`) return
  if (`$End${section}`.startsWith(end)) cursor.cutShort()
  cursor.fail(`$${section} holds more than it announced.`)
}

export function readGmsh(reading: ReadContext): MeshContent {
  const cursor = new GmshCursor(reading)
  const builder = new MeshBuilder(reading, (offset) => cursor.describePlace(offset))
  const gmsh: Gmsh = { cursor, builder, groupNames: new Map(), entityGroups: new Map(), lines: [] }
  const version = readFormat(cursor)
  if (!cursor.skipPast('$EndMeshFormat')) cursor.cutShort()
  while (cursor.skipPast('$')) {
    cursor.section = cursor.word()
    cursor.restOfLine()
    readSection(gmsh, version === '4.1')
  }
  const nameOf = (dimension: number, group: number): string =>
    gmsh.groupNames.get(`${dimension} ${group}`) || String(group)
  for (const [group, from, to, offset] of gmsh.lines.sort((a, b) => a[0] - b[0]))
    builder.addEdge(nameOf(1, group), from, to, offset)
  const format = `Gmsh ${version} (${cursor.binary ? 'binary' : 'ASCII'})`
  return { kind: 'mesh', format, mesh: builder.finish((group) => nameOf(2, group)), variables: [] }
}
