import { once } from 'node:events'
import { resolve } from 'node:path'
import { fromFailure } from '../../base/failures.ts'
import { startServer } from '../server/server.ts'
import { interrupted, print, say } from './process.ts'

export async function serve(file: string | undefined, { port = 0 }: { port?: number }): Promise<void> {
  const server = await startServer(port)
  try {
    const reply = file === undefined ? undefined : await server.service.call('open', [resolve(file)])
    if (reply && 'failure' in reply) throw fromFailure(reply.failure)
    print(server.address)
    say('Open that address in a browser on this machine. Press Ctrl+C to stop.')
    if (!interrupted.aborted) await once(interrupted, 'abort')
  } finally {
    await server.close()
  }
}
