// Serves the page from a scheme of its own, and keeps it from everything else.
// Unlike file://, the scheme gives the page an origin, so that its policy's 'self' is not the whole disk.
import { protocol, session, type WebContents } from 'electron'
import { CONTENT_SECURITY_POLICY, readPageFile } from '../server/page.ts'

const SCHEME = 'thalweg'
export const PAGE_URL = `${SCHEME}://app/index.html`

const NETWORK = ['http://*/*', 'https://*/*', 'ws://*/*', 'wss://*/*']
const PERMISSIONS = ['clipboard-read', 'clipboard-sanitized-write']

/** Must be called before the app is ready. The video encoder needs a secure origin. */
export function registerScheme(): void {
  protocol.registerSchemesAsPrivileged([
    { scheme: SCHEME, privileges: { standard: true, secure: true, supportFetchAPI: true } },
  ])
}

async function pageFile({ url }: Request): Promise<Response> {
  const { host, pathname } = new URL(url)
  const file = host === 'app' && (await readPageFile(pathname.slice(1)))
  if (!file) return new Response(null, { status: 404 })
  const headers = { 'Content-Type': file.type, 'Content-Security-Policy': CONTENT_SECURITY_POLICY }
  return new Response(file.bytes, { headers })
}

export function servePage(): void {
  protocol.handle(SCHEME, pageFile)
  const { defaultSession } = session
  defaultSession.webRequest.onBeforeRequest({ urls: NETWORK }, (_, answer) => answer({ cancel: true }))
  defaultSession.setPermissionCheckHandler((_, permission) => PERMISSIONS.includes(permission))
  defaultSession.setPermissionRequestHandler((_, permission, answer) =>
    answer(PERMISSIONS.includes(permission)),
  )
  // The spelling checker downloads its dictionaries.
  defaultSession.setSpellCheckerEnabled(false)
  defaultSession.setSpellCheckerLanguages([])
}

export const isPage = (url: string | undefined): boolean => url?.split('#')[0] === PAGE_URL

export function confine(contents: WebContents): void {
  contents.setWindowOpenHandler(() => ({ action: 'deny' }))
  contents.on('will-navigate', (details) => {
    if (!isPage(details.url)) details.preventDefault()
  })
  // A page's beforeunload would keep the window open without a word. Every edit is saved already.
  contents.on('will-prevent-unload', (event) => event.preventDefault())
}
