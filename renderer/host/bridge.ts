// The one place that knows which host the window runs in.
import type { ApiEvent, Bridge, Reply } from '../../preload/api.ts'
import { desktopBridge, type DesktopHost } from '../../preload/desktop.ts'
import { pack, unpack } from '../../preload/packing.ts'

const unreachable = (detail: string): Reply => ({
  failure: {
    kind: 'run',
    message: `Thalweg's server ${detail}. Start it again and open the address that it prints. Your edits are saved.`,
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
    async call(name, args) {
      // Electron cannot send Vue's proxies. Cloning as it does makes the same mistake fail here too.
      const body = pack(structuredClone(args))
      await listening
      try {
        const response = await fetch(`${base}/call/${name}`, { method: 'POST', body })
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
