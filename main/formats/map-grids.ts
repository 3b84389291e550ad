// The grid on which people read a model's positions, which need not be the one that it is built on.
import {
  fileReferences,
  InputError,
  ownGrid,
  unitBySymbol,
  type Draft,
  type GridDefinition,
  type MapGrid,
  type UnitChoice,
  type UnitSetting,
  type UnitSystem,
} from '../../solver/index.ts'
import { projectionBetween } from './coordinates/projection.ts'
import { codeNumber, systemOfCode, type System } from './coordinates/system.ts'
import type { FileStore } from './files.ts'
import type { Reference } from './read-context.ts'

const systemOf = (code: string): System => systemOfCode(codeNumber(code))

function symbolOf({ geographic, unitLength }: System): string {
  if (geographic) return '°'
  const isUnit = (symbol: string): boolean => Math.abs(unitBySymbol(symbol)!.factor / unitLength - 1) < 1e-7
  return ['m', 'ft', 'US ft', 'km'].find(isUnit) ?? `${unitLength} m`
}

/** The case's `sourceCrs`, or else the first system that its mesh, bed or background declares. */
export async function sourceSystem(draft: Draft, files: FileStore): Promise<System | undefined> {
  const { sourceCrs, mesh, bed, background } = draft
  if (sourceCrs) return systemOf(sourceCrs)
  const { CaseFiles } = await import('./case-inputs.ts')
  const inputs = new CaseFiles({}, files)
  const shapes = mesh && !('file' in mesh) ? fileReferences(mesh) : []
  for (const reference of fileReferences([mesh, bed, background]) as Reference[])
    try {
      const { system } = await inputs.locate(reference, shapes.includes(reference) ? 'shape' : 'field')
      if (system) return system
    } catch (error) {
      if (!(error instanceof InputError)) throw error
    }
  return undefined
}

function definitionOf(crs: string, to: System): GridDefinition | undefined {
  const from = systemOf(crs).definition
  if (!projectionBetween(from, to.definition)) return undefined
  return { crs: to.code ?? null, name: to.name, symbol: symbolOf(to), from: from!, to: to.definition! }
}

/** With US units, positions are on the survey's own grid if that is in feet. */
export async function unitSetting(
  draft: Draft,
  crs: string | null,
  files: FileStore,
  system: UnitSystem = draft.units ?? 'si',
): Promise<UnitSetting> {
  const source = crs && system === 'us' ? await sourceSystem(draft, files) : undefined
  const isInFeet = source && symbolOf(source).endsWith('ft')
  return { system, crs, grid: isInFeet ? definitionOf(crs!, source) : undefined }
}

function gridOf({ from, to, ...names }: GridDefinition): MapGrid {
  const { forward, inverse } = projectionBetween(from, to)!
  return { ...names, definition: to, show: forward, store: inverse }
}

export const unitChoice = ({ system, crs, grid }: UnitSetting): UnitChoice => ({
  system,
  grid: grid ? gridOf(grid) : crs ? ownGrid(crs) : undefined,
})

/** `wanted` is a code such as "EPSG:2965", or "source". */
export async function chosenGrid(
  wanted: string,
  draft: Draft,
  crs: string | null,
  files: FileStore,
): Promise<MapGrid> {
  const refuse = (cause: string, remedy: string): never => {
    throw new InputError({ place: `coordinate system ${wanted}`, cause, remedy })
  }
  if (!/^(EPSG:\d+|source)$/i.test(wanted))
    refuse('This is not understood.', 'Write it as EPSG:2965, or as source.')
  if (!crs)
    return refuse(
      'The model is on a local grid, so its place in another system is not known.',
      'Give the case its "crs" and run it again, or export in its own coordinates.',
    )
  const to = /^source$/i.test(wanted) ? await sourceSystem(draft, files) : systemOf(wanted)
  if (!to || to.code === systemOf(crs).code) return ownGrid(crs)
  const definition = definitionOf(crs, to)
  if (definition) return gridOf(definition)
  return refuse(
    `The definition of ${to.definition ? crs : to.name} is not built in.`,
    "Check the code, or export in the model's own coordinates.",
  )
}

/** What the user must know of a change of datum. */
export function datumWarnings(from: string | null, to: string | null): string[] {
  if (!from || !to) return []
  const systems = [from, to].map(systemOf)
  const loose = systems.find(({ shift }) => shift !== 'good')
  if (!loose || systems[0].datum === systems[1].datum) return []
  const error = loose.shift === 'rough' ? 'tens of metres' : 'hundreds of metres'
  return [
    `The datum of ${loose.name} is not well tied to the other system's, so positions may be off by ${error}.`,
  ]
}
