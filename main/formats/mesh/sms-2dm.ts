// The .2dm mesh of SMS, which SRH-2D, TUFLOW and BASEMENT also use: one card on each line.
import { quoted } from '../../../solver/index.ts'
import type { MeshContent } from '../content.ts'
import { COPY_AGAIN, refuse, warn, type ReadContext } from '../read-context.ts'
import { eachLine, readText } from '../text/decode.ts'
import { fieldNumber } from '../text/numbers.ts'
import { MeshBuilder } from './builder.ts'

/** Nodes run round the element, so in a quadratic one every other node is a corner. */
const ELEMENTS = new Map([
  ['E3T', { nodes: 3, corners: [0, 1, 2] }],
  ['E6T', { nodes: 6, corners: [0, 2, 4] }],
  ['E4Q', { nodes: 4, corners: [0, 1, 2, 3] }],
  ['E8Q', { nodes: 8, corners: [0, 2, 4, 6] }],
  ['E9Q', { nodes: 9, corners: [0, 2, 4, 6] }],
])

const ELEMENT_LEVELS = 'element levels'

const unquoted = (word: string): string => word.replace(/^"|"$/g, '').trim()

export function readSms2dm(reading: ReadContext): MeshContent {
  const builder = new MeshBuilder(reading, (line) => `line ${line}`)
  const materialNames = new Map<number, string>()
  const middleNodes = new Set<number>()
  const strings: { name: string; nodes: number[]; line: number }[] = []
  /** BASEMENT gives each element a level after its material. */
  const levelled: { corners: number[]; level: number }[] = []
  let [elements, hasDecimals] = [0, false]
  let openString: number[] = []
  let lastLine = 0

  const fail = (cause: string): never =>
    refuse(reading, { place: `line ${lastLine}`, cause, remedy: COPY_AGAIN })
  const numbersOf = (words: string[], count: number, whole: number): number[] => {
    if (words.length <= count)
      fail(
        `This ${words[0]} card needs ${count} numbers and has ${words.length - 1}: the file may be cut short.`,
      )
    return words.slice(1, count + 1).map((word, i) => {
      const value = fieldNumber(word)
      if (Number.isNaN(value)) fail(`${quoted(word)} is not a number.`)
      return i < whole && !Number.isInteger(value) ? fail(`${quoted(word)} is not a whole number.`) : value
    })
  }

  /** A node string may take many lines. It ends at a negative number, which its name or number may follow. */
  const addToString = (words: string[]): void => {
    const end = words.findIndex((word) => word.startsWith('-'))
    const count = end < 0 ? words.length - 1 : end
    for (const node of numbersOf(words, count, count)) openString.push(Math.abs(node))
    if (end < 0) return
    const labels = words.slice(end + 1).map(unquoted)
    const name = labels.length > 1 && /^\d+$/.test(labels[0]) ? labels.slice(1).join(' ') : labels.join(' ')
    strings.push({ name: name || String(strings.length + 1), nodes: openString, line: lastLine })
    openString = []
  }

  eachLine(readText(reading), (text, line) => {
    lastLine = line
    const words: string[] = text.match(/"[^"]*"|#.*|[^\s#]+/g) ?? []
    if (words.at(-1)?.startsWith('#')) words.pop()
    const card = words[0]?.toUpperCase()
    const element = ELEMENTS.get(card)
    if (card === 'ND') {
      const [id, x, y, z] = numbersOf(words, 4, 1)
      builder.addNode(id, x, y, z, line)
    } else if (element) {
      const nodes = numbersOf(words, element.nodes + 1, Infinity).slice(1)
      const material = fieldNumber(words[element.nodes + 2] ?? '')
      builder.addFace(
        element.corners.map((corner) => nodes[corner]),
        Number.isInteger(material) ? [material] : [],
        line,
      )
      const level = words[element.nodes + 3] ?? ''
      elements++
      hasDecimals ||= /[.,e]/i.test(level)
      if (level) levelled.push({ corners: element.corners.map((i) => nodes[i]), level: fieldNumber(level) })
      nodes.forEach((node, i) => element.corners.includes(i) || middleNodes.add(node))
    } else if (card === 'NS') addToString(words)
    else if (card === 'E2L' || card === 'E3L') builder.lineCount++
    else if (card === 'MAT' && words[2]?.startsWith('"'))
      materialNames.set(Number(words[1]), unquoted(words[2]))
    else if (/^E\d+[A-Z]$/.test(card)) fail(`${card} is not a kind of 2D element.`)
  })
  if (openString.length > 0)
    fail('The last node string has no negative number to end it: the file may be cut short.')

  for (const { name, nodes, line } of strings) {
    const corners = nodes.filter((node) => !middleNodes.has(node))
    for (let i = 1; i < corners.length; i++) builder.addEdge(name, corners[i - 1], corners[i], line)
  }
  const mesh = builder.finish((id) => materialNames.get(id) || String(id))
  const content: MeshContent = { kind: 'mesh', format: 'SMS 2dm', mesh, variables: [] }
  if (levelled.length < elements || levelled.some(({ level }) => Number.isNaN(level))) return content
  const levels = builder.atNodes(levelled)
  const isFlat = mesh.bed!.every((z) => z === mesh.bed![0])
  if (isFlat && hasDecimals) return { ...content, mesh: { ...mesh, bed: levels } }
  if (isFlat || hasDecimals)
    warn(reading, {
      cause:
        'Its elements have what may be levels of their own, as in BASEMENT, but the bed is that of its nodes.',
      remedy: `To use the elements’ levels, give this file as the bed, with "variable" set to "${ELEMENT_LEVELS}".`,
    })
  return { ...content, variables: [{ name: ELEMENT_LEVELS, read: () => levels }] }
}
