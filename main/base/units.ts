import { AsyncLocalStorage } from 'node:async_hooks'
import { readUnitsFrom, type UnitChoice } from '../../solver/index.ts'

const current = new AsyncLocalStorage<UnitChoice>()

/** All that `work` formats is in these units. Outside it, everything is SI. */
export function withUnits<Result>(choice: UnitChoice, work: () => Result): Result {
  readUnitsFrom(() => current.getStore())
  return current.run(choice, work)
}
