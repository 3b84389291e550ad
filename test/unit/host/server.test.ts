import { request } from 'node:http'
import { afterAll, beforeAll, describe, expect, it } from 'vitest'
import { startServer } from '../../../main/hosts/server/server.ts'
import { pack } from '../../../preload/packing.ts'
import { apiAt } from '../../support/service.ts'

describe('the loopback server', () => {
  let server, port, token, api
  beforeAll(async () => {
    server = await startServer(0)
    port = new URL(server.address).port
    token = new URL(server.address).searchParams.get('token')
    api = apiAt(server.address)
  })
  afterAll(() => server.close())

  const ask = (path, headers = {}, body = undefined) =>
    new Promise((resolve, reject) => {
      const options = { host: '127.0.0.1', port, path, headers, method: body ? 'POST' : 'GET', agent: false }
      request(options, (response) => resolve(response.resume()))
        .on('error', reject)
        .end(body)
    })
  const status = async (...args) => (await ask(...args)).statusCode
  const cancel = (headers) => status(`/${token}/call/cancel`, headers, pack([]))

  it('listens on loopback, with a new token at each launch', async () => {
    const other = await startServer(0)
    await other.close()
    expect(server.address).toMatch(/^http:\/\/127\.0\.0\.1:\d+\/\?token=[0-9a-f]{48}$/)
    expect(other.address).not.toContain(token)
  })

  it('refuses a request without its token', async () => {
    const wrong = '0'.repeat(48)
    for (const path of [
      '/',
      '/?token=',
      `/?token=${wrong}`,
      '/index.html',
      `/${wrong}/index.html`,
      '/events',
      '//',
    ])
      expect(await status(path), path).toBe(403)
    expect(await status(`/${wrong}/call/cancel`, {}, pack([]))).toBe(403)
  })

  it('refuses another origin or host, even with the token', async () => {
    expect(await cancel({ origin: `http://127.0.0.1:${port}` })).toBe(200)
    expect(await cancel({ host: `localhost:${port}` })).toBe(200)
    for (const origin of ['http://example.test', 'null', 'http://127.0.0.1:1'])
      expect(await cancel({ origin })).toBe(403)
    for (const host of [`example.test:${port}`, '127.0.0.1']) expect(await cancel({ host })).toBe(403)
  })

  it("serves nothing from outside the page's folder", async () => {
    for (const path of ['../../package.json', '..%2f..%2fpackage.json', '..\\..\\package.json', 'assets/'])
      expect([403, 404], path).toContain(await status(`/${token}/${path}`))
  })

  it('lets the page run its own scripts only', async () => {
    const policy = (await ask(`/?token=${token}`)).headers['content-security-policy']
    expect(policy).toContain("default-src 'none'; script-src 'self';")
  })

  it('checks every call', async () => {
    expect(await status(`/${token}/call/start`, {}, Buffer.from('nonsense'))).toBe(400)
    expect(await status(`/${token}/call/close`)).toBe(405)
    const calls = [
      [() => api.valueOf(), /no call/],
      [() => api.open('relative.thalweg'), /whole path/],
      [() => api.run(['1']), /run, argument 1/],
      [() => api.map(1, { kind: 'depth', frame: -1 }), /map, argument 2/],
      [() => api.close(1), /0 arguments/],
      [() => api.putScenario(null, { name: 'a', duration: 1, durration: 2 }), /durration/],
      [() => api.results(1), /No project is open/],
    ]
    for (const [call, message] of calls)
      await expect(call()).rejects.toMatchObject({ kind: 'input', message: expect.stringMatching(message) })
  })

  it('says so when its port is taken', async () => {
    await expect(startServer(Number(port))).rejects.toThrow(/in use/)
  })
})
