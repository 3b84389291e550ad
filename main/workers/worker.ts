// A worker thread: it does one task at a time, of any kind.
import { enableCompileCache } from 'node:module'
import { parentPort, workerData } from 'node:worker_threads'
import { announceTemporaryFiles } from '../base/atomic-file.ts'
import { toFailure } from '../base/failures.ts'
import { partsOf, type GroupName, type Request, type Response } from './protocol.ts'
import type { Tell } from '../tasks/news.ts'
import { TASK_GROUPS } from './task-groups.ts'

const respond = (response: Response): void => parentPort!.postMessage(response)

// Standard output is for results, whatever a library may print.
console.log = console.info = console.error
announceTemporaryFiles((path) => respond({ type: 'temporary', path }))

enableCompileCache()
// A group that cannot be loaded says so when it is used.
for (const group of workerData as GroupName[]) TASK_GROUPS[group]().catch(() => {})

parentPort!.on('message', async ({ name, input }: Request) => {
  try {
    const { group, task } = partsOf(name)
    const tasks = await TASK_GROUPS[group]()
    const work = tasks[task as keyof typeof tasks] as (input: unknown, tell: Tell) => unknown
    respond({ type: 'done', output: await work(input, respond) })
  } catch (error) {
    respond({ type: 'failed', failure: toFailure(error) })
  }
})
