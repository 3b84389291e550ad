// The one API, as the Electron window and the loopback server call it.
import type { Calls, Reply } from '../../preload/api.ts'
import { Cancelled, toFailure } from '../base/failures.ts'
import { checkCall } from './arguments.ts'
import { createCalls } from './calls.ts'
import { recentFiles } from './recent.ts'
import { Workspace, type ServiceHost } from './workspace.ts'

export interface Service {
  /** Checks its arguments, and never rejects. `project` is the path of the one that the caller means. */
  call(name: unknown, args: unknown, project?: unknown): Promise<Reply>
  recent(): string[]
  /** A run is going. */
  busy(): boolean
  /** Runs store a checkpoint, and the project becomes one file. */
  close(): Promise<void>
}

/** These change which project is open. Calls that come meanwhile wait, so that no edit falls between two projects. */
const SWITCHING: (keyof Calls)[] = ['newProject', 'openExample', 'open', 'saveAs', 'close']

/** These mean the same whichever project is open. */
const ANYWHERE: (keyof Calls)[] = [
  'start',
  'project',
  'forgetRecent',
  'newProject',
  'openExample',
  'open',
  'listFolder',
  'stageFiles',
  'inspectFile',
  'writeFile',
]

export function createService(host: ServiceHost): Service {
  const space = new Workspace(host)
  const calls = createCalls(space)
  let switched: Promise<unknown> = Promise.resolve()
  let closing: Promise<void> | undefined

  function dispatch(name: keyof Calls, args: unknown[], project: unknown): unknown {
    function handle(): unknown {
      if (typeof project === 'string' && !ANYWHERE.includes(name)) space.checkIsOpen(project)
      return (calls[name] as (...args: unknown[]) => unknown)(...args)
    }
    if (closing) throw new Cancelled()
    if (name === 'cancel') return handle()
    const outcome = switched.then(handle)
    if (SWITCHING.includes(name)) switched = outcome.catch(() => {})
    return outcome
  }

  return {
    async call(name, args, project) {
      try {
        const call = checkCall(name, args)
        return { value: await dispatch(call.name, call.args, project) }
      } catch (error) {
        const { stack, ...failure } = toFailure(error)
        if (failure.kind === 'internal') console.error(stack ?? failure.message)
        return { failure }
      }
    },
    recent: recentFiles,
    busy: () => space.current?.runs.busy ?? false,
    close: () => (closing ??= switched.then(() => space.close())),
  }
}
