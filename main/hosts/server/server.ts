// The window's page and the API, for a browser on this machine.
import { randomBytes } from 'node:crypto'
import { once } from 'node:events'
import { createServer, type IncomingMessage, type ServerResponse } from 'node:http'
import type { AddressInfo } from 'node:net'
import { PROJECT_HEADER } from '../../../preload/api.ts'
import { pack, unpack } from '../../../preload/packing.ts'
import { LIMITS, RunError } from '../../../solver/index.ts'
import { createService, type Service } from '../../api/service.ts'
import { admit } from './guard.ts'
import { CONTENT_SECURITY_POLICY, readPageFile } from './page.ts'

const HEADERS = {
  'Content-Security-Policy': CONTENT_SECURITY_POLICY,
  'Cross-Origin-Opener-Policy': 'same-origin',
  'Cross-Origin-Resource-Policy': 'same-origin',
  'Referrer-Policy': 'same-origin',
  'X-Content-Type-Options': 'nosniff',
  'Cache-Control': 'no-store',
}

const TEXT = 'text/plain; charset=utf-8'
const BINARY = 'application/octet-stream'

export interface LoopbackServer {
  /** With its token. */
  address: string
  service: Service
  close(): Promise<void>
}

function send(response: ServerResponse, status: number, type: string, body: string | Uint8Array): void {
  response.writeHead(status, { ...HEADERS, 'Content-Type': type }).end(body)
}

async function answerCall(
  service: Service,
  name: string,
  request: IncomingMessage,
  response: ServerResponse,
): Promise<void> {
  if (!(Number(request.headers['content-length']) <= LIMITS.fileBytes))
    return send(response, 413, TEXT, 'The request is too large, or does not give its length.')
  let args: unknown
  let project: string | undefined
  try {
    args = unpack(Buffer.concat(await request.toArray()))
    const named = request.headers[PROJECT_HEADER]
    project = typeof named === 'string' ? decodeURIComponent(named) : undefined
  } catch {
    return send(response, 400, TEXT, 'The arguments cannot be read.')
  }
  send(response, 200, BINARY, pack(await service.call(name, args, project)))
}

async function sendPageFile(route: string, token: string, response: ServerResponse): Promise<void> {
  const file = await readPageFile(route)
  if (!file) return send(response, 404, TEXT, 'There is no such page.')
  const { bytes, type } = file
  const body = route === 'index.html' ? bytes.toString().replaceAll('="./', `="/${token}/`) : bytes
  send(response, 200, type, body)
}

/** Port 0 takes any that is free. */
export async function startServer(port: number): Promise<LoopbackServer> {
  const token = randomBytes(24).toString('hex')
  const streams = new Set<ServerResponse>()
  const service = createService({
    onEvent: (event) => streams.forEach((stream) => stream.write(`data: ${JSON.stringify(event)}\n\n`)),
  })

  async function answer(request: IncomingMessage, response: ServerResponse): Promise<void> {
    const verdict = admit(request, token)
    if ('refusal' in verdict) return send(response, 403, TEXT, verdict.refusal)
    const { route } = verdict
    const isCall = route.startsWith('call/')
    if (request.method !== (isCall ? 'POST' : 'GET')) return send(response, 405, TEXT, 'Wrong method.')
    if (isCall) return answerCall(service, route.slice('call/'.length), request, response)
    if (route !== 'events') return sendPageFile(route, token, response)
    response.writeHead(200, { ...HEADERS, 'Content-Type': 'text/event-stream' }).write(': open\n\n')
    streams.add(response)
    response.on('close', () => streams.delete(response))
  }

  const server = createServer((request, response) => {
    answer(request, response).catch((error: unknown) => {
      console.error(error)
      if (response.headersSent) response.destroy()
      else send(response, 500, TEXT, 'The server failed.')
    })
  })
  try {
    await once(server.listen(port, '127.0.0.1'), 'listening')
  } catch {
    await service.close()
    throw new RunError({
      cause: `Port ${port} is in use, or not open to you.`,
      remedy: 'Choose another with --port, or leave it out to take any that is free.',
    })
  }
  return {
    address: `http://127.0.0.1:${(server.address() as AddressInfo).port}/?token=${token}`,
    service,
    async close() {
      await service.close()
      server.close()
      server.closeAllConnections()
    },
  }
}
