import type { Draft, Model, UnitSystem } from '../../solver/index.ts'
import { withUnits } from '../base/units.ts'
import { chosenGrid, datumWarnings, unitChoice, unitSetting } from '../formats/map-grids.ts'
import type { Database } from './database.ts'
import { projectFiles } from './files.ts'

/** Writes in the units and on the grid that are asked for, or else in the scenario's. */
export async function inOutputUnits<Written extends { warnings: string[] }>(
  db: Database,
  draft: Draft,
  { crs }: Model,
  asked: { units?: UnitSystem; crs?: string },
  write: () => Promise<Written>,
): Promise<Written> {
  const files = projectFiles(db)
  const choice = unitChoice(await unitSetting(draft, crs, files, asked.units))
  const grid = asked.crs === undefined ? choice.grid : await chosenGrid(asked.crs, draft, crs, files)
  const written = await withUnits({ ...choice, grid }, write)
  const unnamed =
    asked.crs !== undefined && !grid?.crs
      ? [`${grid?.name} has no EPSG code. Set it where you open the file.`]
      : []
  return { ...written, warnings: [...written.warnings, ...unnamed, ...datumWarnings(crs, grid?.crs ?? null)] }
}
