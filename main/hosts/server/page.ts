// The window's own files, as both hosts serve them.
import { readFile } from 'node:fs/promises'
import { extname, join } from 'node:path'
import { RENDERER_FOLDER } from '../../base/paths.ts'

/** The window runs its own scripts only and reaches no network. Styles are inline because the controls inject theirs. */
export const CONTENT_SECURITY_POLICY = [
  "default-src 'none'",
  "script-src 'self'",
  "style-src 'self' 'unsafe-inline'",
  "img-src 'self' data: blob:",
  "media-src 'self' blob:",
  "font-src 'self' data:",
  "connect-src 'self'",
  "worker-src 'self'",
  "base-uri 'none'",
  "form-action 'none'",
  "frame-ancestors 'none'",
].join('; ')

const TYPES = new Map([
  ['.html', 'text/html; charset=utf-8'],
  ['.js', 'text/javascript; charset=utf-8'],
  ['.css', 'text/css; charset=utf-8'],
  ['.svg', 'image/svg+xml'],
  ['.png', 'image/png'],
  ['.woff2', 'font/woff2'],
])

/** Plain names only, so that no address leaves the page's folder. */
const PLAIN_PATH = /^([\w-]+\/)*\w[\w.-]*$/

export async function readPageFile(
  path: string,
): Promise<{ bytes: Buffer<ArrayBuffer>; type: string } | undefined> {
  const bytes = PLAIN_PATH.test(path) && (await readFile(join(RENDERER_FOLDER, path)).catch(() => null))
  return bytes ? { bytes, type: TYPES.get(extname(path)) ?? 'application/octet-stream' } : undefined
}
