import { describe, expect, it, vi } from 'vitest'
import { effectScope, nextTick, ref } from 'vue'
import { ArrayCache } from '../../../renderer/features/results/data/array-cache.ts'
import { useLatest } from '../../../renderer/features/results/data/latest.ts'

vi.mock('../../../renderer/host/bridge.ts', () => ({ bridge: { listen() {} } }))

describe('the cache of frames', () => {
  const fetching = (cache, fetched) => (key) =>
    cache.get(key, 100, async () => new Float32Array(100).fill(fetched.push(key)))

  it('keeps what was used last, within its size', async () => {
    const fetched = []
    const get = fetching(new ArrayCache(1200), fetched)
    for (const key of 'abcadab') await get(key)
    expect(fetched.join('')).toBe('abcdb')
  })

  it('keeps a frame that is larger than itself until the next one, and shares a request', async () => {
    const fetched = []
    const get = fetching(new ArrayCache(10), fetched)
    await Promise.all([...'aaba'].map(get))
    expect(fetched.join('')).toBe('aba')
  })

  it('does not remember a failure', async () => {
    const cache = new ArrayCache(1000)
    await expect(cache.get('a', 1, () => Promise.reject(new Error('gone')))).rejects.toThrow('gone')
    expect(await cache.get('a', 1, async () => Float32Array.of(3))).toEqual(Float32Array.of(3))
  })
})

describe('loading the latest', () => {
  function scrubbing() {
    const wanted = ref(0)
    const calls = []
    const load = (frame) => new Promise((resolve, reject) => calls.push({ frame, resolve, reject }))
    const latest = effectScope().run(() => useLatest(() => wanted.value, load))
    const ask = (frame) => ((wanted.value = frame), nextTick())
    const settle = (how, value) => (calls.at(-1)[how](value), new Promise(setImmediate))
    return { latest, calls, ask, settle }
  }

  it('skips the requests that were overtaken, and ends on the last', async () => {
    const { latest, calls, ask, settle } = scrubbing()
    for (const frame of [1, 2, 3]) await ask(frame)
    await settle('resolve', 'first')
    expect([latest.value.value, latest.busy.value]).toEqual(['first', true])
    await settle('resolve', 'last')
    expect([latest.value.value, latest.busy.value]).toEqual(['last', false])
    expect(calls.map(({ frame }) => frame)).toEqual([0, 3])
  })

  it('drops an answer that comes after its question was withdrawn', async () => {
    const { latest, ask, settle } = scrubbing()
    await ask(null)
    await settle('resolve', 'late')
    expect(latest.value.value).toBeNull()
  })

  it('never leaves an old picture standing for one that failed', async () => {
    const { latest, ask, settle } = scrubbing()
    await settle('resolve', 'old')
    await ask(1)
    await settle('reject', new Error('The frame is damaged.'))
    expect([latest.value.value, latest.problem.value]).toEqual([null, { cause: 'The frame is damaged.' }])
  })
})
