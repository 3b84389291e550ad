import type { Problem } from '../base/errors.ts'

export type KeyPath = (string | number)[]

/** Notes a problem at a key of the case. */
export type Complain = (path: KeyPath, cause: string, remedy: string, at?: Problem['at']) => void

/** As in sources[0].at, or concentration["E. coli"]. */
export function formatKeyPath(path: KeyPath): string {
  const steps = path.map((key) =>
    typeof key === 'string' && /^[\w$]+$/.test(key) ? `.${key}` : `[${JSON.stringify(key)}]`,
  )
  return steps.join('').replace(/^\./, '')
}

export function parseKeyPath(place: string): KeyPath {
  const steps = place.matchAll(/\[(\d+|"(?:[^"\\]|\\.)*")\]|[^.[\]]+/g)
  return Array.from(steps, (step) => (step[1] ? (JSON.parse(step[1]) as string | number) : step[0]))
}
