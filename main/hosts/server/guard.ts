import { timingSafeEqual } from 'node:crypto'
import type { IncomingMessage } from 'node:http'

function isToken(given: string, token: string): boolean {
  const [a, b] = [Buffer.from(given), Buffer.from(token)]
  return a.length === b.length && timingSafeEqual(a, b)
}

/**
 * The route that a request asks for, or why it is refused. The page is `/?token=T` and all else lies under `/T/`.
 * A cookie would not do: browsers send it to every other port of the machine as well.
 */
export function admit(request: IncomingMessage, token: string): { route: string } | { refusal: string } {
  const { host, origin } = request.headers
  const port = request.socket.localPort
  const suffix = port === 80 ? '' : `:${port}`
  if (host !== `127.0.0.1${suffix}` && host !== `localhost${suffix}`)
    return { refusal: 'This server answers only to its own loopback address.' }
  if (origin !== undefined && origin !== `http://${host}`)
    return { refusal: 'This server answers only to its own page.' }
  const url = URL.parse(request.url ?? '', `http://${host}`)
  const [, first = '', ...rest] = url?.pathname.split('/') ?? []
  const isPage = url?.pathname === '/'
  if (!isToken(isPage ? (url.searchParams.get('token') ?? '') : first, token))
    return { refusal: 'The token is missing or wrong. Open the whole address that "thalweg serve" printed.' }
  return { route: isPage ? 'index.html' : rest.join('/') }
}
