import { expect, it } from 'vitest'
import { VERIFICATION_CASES } from '../../solver/verification/cases.ts'
import { atMost, near } from '../../solver/verification/checks.ts'
import { describeValidation, verify } from '../../solver/verification/validate.ts'
import { kernels } from '../support/kernels.ts'
import { expectPassed } from './support.ts'

it.each(VERIFICATION_CASES)('$title', async (entry) => {
  const { error, checks } = await verify(entry, kernels)
  expect(error).toBeNull()
  expectPassed(checks)
  expect(entry.case().observations.length).toBeGreaterThan(0)
})

it('fails a case that is off or not a number, and prints expected beside computed', async () => {
  const checks = () => [near('steps', 15, 13, 1), atMost('error', NaN, 1)]
  const outcome = await verify({ ...VERIFICATION_CASES[0], checks }, kernels)
  expect(outcome.passed).toBe(false)
  const text = describeValidation({ passed: false, seconds: 0, cases: [outcome] })
  expect(text).toMatch(/steps +13 +15 +± 1 +FAILED\n +error +0 +NaN +≤ 1 +FAILED/)
  expect(text).toMatch(/1 of 1 cases failed/)
})
