// The library's session, as commands use it.
import type { UnitSystem } from '../../../solver/index.ts'
import { withUnits } from '../../base/units.ts'
import { Project } from '../../library/project.ts'
import type { Target } from '../../project/shown.ts'
import { askedUnits, session, work } from './process.ts'

export { isProject } from '../../library/session.ts'

export const writing = session.writing.bind(session)
export const reading = session.reading.bind(session)

export const projectAt = (path: string): Project => new Project(path, (_, use) => use(session))

export interface ScenarioFlags {
  scenario?: string
  unfinished?: boolean
}

/** What `print` formats is in the units of `--units`, or else of the scenario. */
export async function inUnitsOf<T>(
  target: Target,
  own: UnitSystem | undefined,
  print: () => T | Promise<T>,
): Promise<T> {
  const system = askedUnits() ?? own
  if (system !== 'us') return print()
  const [{ unitChoice }, setting] = await Promise.all([
    import('../../formats/map-grids.ts'),
    work('output.units', { target, units: system }),
  ])
  return withUnits(unitChoice(setting), print)
}

/** Print within `read`, so that the scenario's units apply. */
export function readingScenario<T>(
  path: string,
  flags: ScenarioFlags,
  read: (target: Target, name: string) => Promise<T>,
): Promise<T> {
  return session.readingScenario(path, flags, (target, { units, name }) =>
    inUnitsOf(target, units, () => read(target, name)),
  )
}
