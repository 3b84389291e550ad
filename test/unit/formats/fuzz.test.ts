import { describe, expect, it } from 'vitest'
import { fuzz, SAMPLES } from './fuzzer.ts'

describe('a mutated file gives a result or an input error', () => {
  it.each(Object.keys(SAMPLES))('%s', async (name) => {
    const { faults, refused } = await fuzz(name, 100, 1)
    expect(faults).toEqual([])
    expect(refused).toBeGreaterThan(0)
  })
})
