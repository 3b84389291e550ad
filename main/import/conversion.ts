// Another program's model on its way to being a case: the files read, the files made, and what is left behind.
import {
  checkCase,
  fileNames,
  InputError,
  type Case,
  type Point,
  type SeriesInput,
} from '../../solver/index.ts'
import { companionNames } from '../formats/companions.ts'
import { bytesSource } from '../formats/disk.ts'
import type { ByteSource } from '../formats/files.ts'
import { startReading, type ReadContext } from '../formats/read-context.ts'
import type { ModelFolder } from './folder.ts'

export type Unsupported = NonNullable<Case['imported']>['unsupported'][number]

export interface ImportedModel {
  case: Case
  /** Those that the case names, and their companions. */
  files: Map<string, ByteSource>
}

/** A longer series goes in a file of its own, to keep the case readable. */
const LONGEST_TYPED_SERIES = 200
/** Enough to show how closely two models agree, and few enough to draw. */
const MOST_MARKS = 1000
/** Levels over thinner water than this (m) say more of a program's wetting and drying than of the flow. */
export const COMPARED_DEPTH = 0.05

/** Without the digits that single precision or a change of unit leaves. */
export const tidy = (value: number): number => Number(value.toPrecision(10))
export const mean = (values: number[]): number =>
  values.reduce((sum, value) => sum + value, 0) / values.length
export const tidyPoint = ([x, y]: Point): Point => [Number(x.toFixed(4)), Number(y.toFixed(4))]

/** Gives each name once, numbering those that come again. */
export function uniqueNames(): (name: string) => string {
  const taken = new Set<string>()
  return (name) => {
    let free = name
    for (let n = 2; taken.has(free); n++) free = `${name} (${n})`
    taken.add(free)
    return free
  }
}

export class Conversion {
  readonly folder: ModelFolder
  /** The file that the user gave. */
  readonly name: string
  readonly #prefix: string
  readonly #files = new Map<string, ByteSource>()
  readonly #unsupported: Unsupported[] = []

  constructor(folder: ModelFolder, name: string, prefix: string) {
    this.folder = folder
    this.name = name
    this.#prefix = prefix
  }

  read(file: string): ReadContext {
    return startReading({ file, crs: 'local' }, this.folder, [])
  }

  leaveOut(what: string, where: string, effect: string): void {
    if (!this.#unsupported.some((other) => other.what === what && other.where === where))
      this.#unsupported.push({ what, where, effect })
  }

  /** Gives the name by which the case knows it. */
  addFile(ending: string, content: string | Uint8Array | ByteSource): string {
    const name = `${this.#prefix}-${ending}`
    const bytes = typeof content === 'string' ? Buffer.from(content) : content
    this.#files.set(name, bytes instanceof Uint8Array ? bytesSource(name, bytes) : { ...bytes, name })
    return name
  }

  series(pairs: Point[]): SeriesInput {
    const points = pairs.map(([time, value]): Point => [tidy(time), tidy(value)])
    if (points.every(([, value]) => value === points[0][1])) return points[0][1]
    if (points.length <= LONGEST_TYPED_SERIES) return points
    const text = ['time (s),value', ...points.map((point) => point.join()), ''].join('\n')
    return { file: this.addFile(`series-${this.#files.size}.csv`, text) }
  }

  /** The program's own levels at one time, as an observation. */
  levels(
    name: string,
    time: number,
    marks: [x: number, y: number, level: number][],
  ): NonNullable<Case['observations']> {
    if (marks.length === 0) return []
    const count = Math.min(marks.length, MOST_MARKS)
    const rows = Array.from({ length: count }, (_, i) => marks[Math.floor((i * marks.length) / count)])
    const text = [
      'x,y,level (m)',
      ...rows.map((row) => row.map((value) => value.toFixed(5)).join()),
      '',
    ].join('\n')
    return [{ name, marks: { file: this.addFile('levels.csv', text), crs: 'local' }, time: tidy(time) }]
  }

  finish(program: string, draft: Case): ImportedModel {
    const imported = { program, from: this.name, unsupported: this.#unsupported }
    const filled = Object.entries(draft).filter(([, value]) => !Array.isArray(value) || value.length > 0)
    try {
      const sound = checkCase(JSON.parse(JSON.stringify({ ...Object.fromEntries(filled), imported })))
      const used = fileNames(sound).flatMap((name) => [name, ...companionNames(name)])
      return { case: sound, files: new Map([...this.#files].filter(([name]) => used.includes(name))) }
    } catch (error) {
      if (!(error instanceof InputError)) throw error
      throw new InputError({
        file: this.name,
        cause: `The model gives a case that is not sound, at ${error.problem.place}. ${error.problem.cause}`,
        remedy: `Correct that value in ${program}, and import the model again.`,
      })
    }
  }
}
