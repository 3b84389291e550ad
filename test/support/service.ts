// The API as the window sees it: in this process, or through a server's address.
import { pack, unpack } from '../../preload/packing.ts'

const apiOver = (call) =>
  new Proxy(
    {},
    {
      get: (_, name) =>
        name === 'then'
          ? undefined
          : async (...args) => {
              const reply = await call(name, args)
              if ('failure' in reply) throw Object.assign(new Error(reply.failure.message), reply.failure)
              return reply.value
            },
    },
  )

export async function startService() {
  const { createService } = await import('../../main/api/service.ts')
  const events = []
  const service = createService({ onEvent: (event) => events.push(event) })
  const api = apiOver(async (name, args) => unpack(pack(await service.call(name, unpack(pack(args))))))
  return { api, events, close: service.close }
}

export function apiAt(address) {
  const { origin, searchParams } = new URL(address)
  return apiOver(async (name, args) => {
    const url = `${origin}/${searchParams.get('token')}/call/${name}`
    const response = await fetch(url, { method: 'POST', body: pack(args) })
    return unpack(new Uint8Array(await response.arrayBuffer()))
  })
}
