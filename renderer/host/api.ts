// The window's side of the API: plain data goes out, and failures come back as errors.
import { toRaw } from 'vue'
import type { Api, ApiEvent, ApiFailure, Calls } from '../../preload/api.ts'
import type { Problem } from '../../solver/index.ts'
import { bridge } from './bridge.ts'

export class ApiError extends Error {
  override readonly name = 'ApiError'
  readonly kind: ApiFailure['kind']
  readonly problem: Problem | undefined

  constructor({ kind, message, problem }: ApiFailure) {
    super(message)
    this.kind = kind
    this.problem = problem
  }
}

/** A deep copy without Vue's proxies, which cannot cross to the host, and without undefined keys. */
export function plain<T>(value: T): T {
  const raw = toRaw(value)
  if (raw === null || typeof raw !== 'object' || ArrayBuffer.isView(raw)) return raw
  if (Array.isArray(raw)) return raw.map(plain) as T
  const entries = Object.entries(raw).filter(([, item]) => item !== undefined)
  return Object.fromEntries(entries.map(([key, item]) => [key, plain(item)])) as T
}

let shownProject: string | undefined

/** Every call names this project, so that none acts on another that a second view has opened. */
export const nameProject = (path: string | undefined): void => void (shownProject = path)

async function call(name: keyof Calls, args: unknown[]): Promise<unknown> {
  while (args.length > 0 && args.at(-1) === undefined) args.pop()
  const reply = await bridge.call(name, plain(args), shownProject)
  if ('failure' in reply) throw new ApiError(reply.failure)
  return reply.value
}

export const api = new Proxy({} as Api, {
  get:
    (_, name) =>
    (...args: unknown[]) =>
      call(name as keyof Calls, args),
})

const listeners = new Set<(event: ApiEvent) => void>()
bridge.listen((event) => listeners.forEach((listener) => listener(event)))

/** Gives the function that stops listening. */
export function onEvent(listener: (event: ApiEvent) => void): () => void {
  listeners.add(listener)
  return () => listeners.delete(listener)
}
