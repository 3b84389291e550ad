// The one place that knows which host the window runs in.
import { PROJECT_HEADER, type ApiEvent, type Bridge, type Reply } from '../../preload/api.ts'
import { desktopBridge, type DesktopHost } from '../../preload/desktop.ts'
import { pack, unpack } from '../../preload/packing.ts'

/** A browser finishes sending so many bytes after its page has closed. */
const MOST_KEPT_ALIVE = 60_000

const unreachable = (detail: string): Reply => ({
  failure: {
    kind: 'run',
    message: `Thalweg's server ${detail}. Start it again and open the address that it prints.`,
  },
})

function loopbackBridge(): Bridge {
  const base = `/${new URLSearchParams(location.search).get('token')}`
  const events = new EventSource(`${base}/events`)
  // Calls wait for the stream, so that none of their events is missed.
  const listening = new Promise((resolve) => {
    events.addEventListener('open', resolve)
    events.addEventListener('error', resolve)
  })
  return {
    async call(name, args, project) {
      // Electron cannot send Vue's proxies. Cloning as it does makes the same mistake fail here too.
      const body = pack(structuredClone(args))
      await listening
      try {
        const response = await fetch(`${base}/call/${name}`, {
          method: 'POST',
          body,
          headers: project ? { [PROJECT_HEADER]: encodeURIComponent(project) } : {},
          keepalive: name === 'putScenario' && body.length < MOST_KEPT_ALIVE,
        })
        if (!response.ok) return unreachable(`refused the request (${response.status})`)
        return unpack(new Uint8Array(await response.arrayBuffer())) as Reply
      } catch {
        return unreachable('has stopped')
      }
    },
    listen(listener) {
      events.addEventListener('message', ({ data }) => listener(JSON.parse(data) as ApiEvent))
    },
  }
}

const host = (globalThis as { thalweg?: DesktopHost }).thalweg

export const bridge: Bridge = host ? desktopBridge(host) : loopbackBridge()
