// What every stage of building a model shares: the files, the cache and the list of problems.
import { draftProblems } from '../case/check.ts'
import type { Draft } from '../case/schema.ts'
import { InputError, type Problem } from '../base/errors.ts'
import type { CaseInputs } from './inputs.ts'

interface CacheEntry {
  value: unknown
  warnings: Problem[]
  crs: string | undefined
}

/** The last build's mesh and the files laid on it. It knows files by name: start a new one if a file's content changes. */
export type BuildCache = Map<string, CacheEntry>

export const createBuildCache = (): BuildCache => new Map()

const needsFile = ({ file }: { file: string }): never => {
  throw new InputError({ file, cause: 'The file is not at hand.', remedy: 'Import it into the project.' })
}

export const NO_FILES: CaseInputs = {
  mesh: needsFile,
  geometry: needsFile,
  field: needsFile,
  series: needsFile,
  rating: needsFile,
  crs: undefined,
  startDate: undefined,
  warnings: [],
}

export function refuse(problem: Problem): never {
  throw new InputError(problem)
}

export class BuildContext {
  readonly draft: Draft
  readonly inputs: CaseInputs
  readonly errors: Problem[]
  /** The window also remarks on things that are usual in a case file. */
  readonly editing: boolean
  readonly #cache: BuildCache
  /** The keys at which the case contradicts itself. Nothing is built from those. */
  readonly #unsound: string[]
  readonly #used = new Set<string>()
  readonly #warnings: Problem[] = []
  #cachedCrs: string | undefined

  constructor(draft: Draft, inputs: CaseInputs, cache: BuildCache, editing: boolean) {
    this.draft = draft
    this.inputs = inputs
    this.editing = editing
    this.#cache = cache
    this.errors = draftProblems(draft)
    this.#unsound = this.errors.map(({ place }) => `${place}.`)
  }

  get crs(): string | null {
    return (this.draft.crs ?? this.#cachedCrs ?? this.inputs.crs)?.toUpperCase() ?? null
  }

  get warnings(): Problem[] {
    const all = [...this.inputs.warnings, ...this.#warnings]
    return [...new Map(all.map((problem) => [JSON.stringify(problem), problem])).values()]
  }

  warn(problem: Problem): void {
    this.#warnings.push(problem)
  }

  /** Notes an input error and goes on, so that the window can show all of them at once. */
  async attempt<T>(place: string, work: () => T | Promise<T>): Promise<T | undefined> {
    if (this.#unsound.some((key) => key.startsWith(`${place}.`) || key.startsWith(`${place}[`)))
      return undefined
    try {
      return await work()
    } catch (error) {
      if (!(error instanceof InputError)) throw error
      this.errors.push({ ...error.problem, place: error.problem.place ?? place })
      return undefined
    }
  }

  /** Builds each item of one of the case's lists. Those with errors are left undefined. */
  async each<Item, T>(
    key: string,
    items: Item[] | undefined,
    work: (item: Item, place: string) => T | Promise<T>,
  ): Promise<(T | undefined)[]> {
    const results: (T | undefined)[] = []
    for (const [k, item] of (items ?? []).entries())
      results.push(await this.attempt(`${key}[${k}]`, () => work(item, `${key}[${k}]`)))
    return results
  }

  /** Does costly work once for each key. What it returns is shared between builds, and must not be changed. */
  async remember<T>(key: unknown[], work: () => Promise<T>): Promise<T> {
    const text = JSON.stringify([this.draft.crs, ...key])
    let entry = this.#cache.get(text)
    if (!entry) {
      const [ours, theirs] = [this.#warnings.length, this.inputs.warnings.length]
      const value = await work()
      const warnings = [...this.inputs.warnings.slice(theirs), ...this.#warnings.splice(ours)]
      this.#cache.set(text, (entry = { value, warnings, crs: this.inputs.crs }))
    }
    this.#used.add(text)
    this.#warnings.push(...entry.warnings)
    this.#cachedCrs ??= entry.crs
    return entry.value as T
  }

  forgetUnused(): void {
    for (const key of this.#cache.keys()) if (!this.#used.has(key)) this.#cache.delete(key)
  }
}
