// From whichever file of a HEC-RAS model was given, finds the others.
import { InputError, quoted } from '../../../solver/index.ts'
import type { Conversion } from '../conversion.ts'
import { Hdf } from './hdf.ts'
import { RasText } from './text.ts'

export const AREAS = 'Geometry/2D Flow Areas'
export const RESULTS = 'Results/Unsteady/Output/Output Blocks/Base Output/Unsteady Time Series'

export interface RasFiles {
  /** The plan's HDF file if it has been run, and else the geometry's. */
  hdf: Hdf
  project?: RasText
  plan?: RasText
  flow?: RasText
}

const stemOf = (name: string): string => name.replace(/\.(prj|([pg]\d\d)(\.hdf)?|hdf)$/i, '')

/** Of the plans that use a geometry, the project's current one. */
function planOfGeometry(
  geometry: string,
  project: RasText | undefined,
  text: (ending: string) => RasText | undefined,
): string | undefined {
  const endings = Array.from({ length: 99 }, (_, i) => `p${String(i + 1).padStart(2, '0')}`)
  return [project?.value('Current Plan') ?? [], endings]
    .flat()
    .find((ending) => text(ending)?.value('Geom File')?.toLowerCase() === geometry)
}

export async function findFiles(conversion: Conversion): Promise<RasFiles> {
  const { name, folder } = conversion
  const stem = stemOf(name)
  const fail = (cause: string, remedy: string): never => {
    throw new InputError({ file: name, cause, remedy })
  }
  const exists = (ending: string | undefined): boolean =>
    /^[\w.]+$/.test(ending ?? '') && Boolean(folder.open(`${stem}.${ending}`)?.size)
  const text = (ending: string | undefined): RasText | undefined =>
    exists(ending) ? RasText.read(conversion.read(`${stem}.${ending}`)) : undefined
  const project = [text('prj')].find((found) => found?.all('Proj Title').length)
  const isProject = /\.prj$/i.test(name)
  if (isProject && !project)
    fail(
      'This is not a HEC-RAS project: it may describe a coordinate system.',
      'Give the .prj that has the name of the model’s other files.',
    )
  const given = /\.([pg]\d\d)(\.hdf)?$/i.exec(name)?.[1].toLowerCase()
  const isGeometry = given?.startsWith('g')
  const planEnding = isProject
    ? (project!.value('Current Plan') ?? project!.value('Plan File'))
    : isGeometry
      ? planOfGeometry(given!, project, text)
      : given
  const others = isProject ? project!.all('Plan File').filter(({ value }) => value !== planEnding) : []
  if (others.length > 0)
    conversion.leaveOut(
      `The plans ${others.map(({ value }) => value).join(', ')}`,
      project!.where(others[0]),
      `Only the current plan, ${planEnding}, is imported. Give another plan’s file to import that.`,
    )
  const plan = text(planEnding)
  if (isProject && planEnding && !plan && !exists(`${planEnding}.hdf`))
    fail(
      `Its plan, ${quoted(`${stem}.${planEnding}`)}, was not found.`,
      'Copy the whole folder of the model.',
    )
  const geometry = isGeometry ? given : (plan?.value('Geom File') ?? project?.value('Geom File'))
  const isRunOrGiven = /\.hdf$/i.test(name) && !isGeometry
  const ending = [!isGeometry && `${planEnding}.hdf`, `${geometry}.hdf`].find(
    (candidate) => candidate && exists(candidate),
  )
  if (!isRunOrGiven && !ending)
    fail(
      `The model’s mesh is in an HDF file, and neither the plan’s nor ${geometry ? quoted(`${stem}.${geometry}.hdf`) : 'the geometry’s'} was found.`,
      'Run the plan in HEC-RAS 5 or later, or compute the geometry’s 2D property tables, and keep the files together.',
    )
  let flowEnding = plan?.value('Flow File')
  if (isGeometry && !plan) {
    const flows = folder
      .list('.')
      .filter((other) => other.toLowerCase().startsWith(`${stem.toLowerCase()}.`) && /\.u\d\d$/i.test(other))
    flowEnding = flows.length === 1 ? flows[0].slice(-3) : undefined
    if (flowEnding)
      conversion.leaveOut(
        'The plan',
        name,
        `None uses this geometry. The boundaries are those of ${quoted(flows[0])}, the only unsteady flow file.`,
      )
  }
  const flow = /^u/i.test(flowEnding ?? '') ? text(flowEnding) : undefined
  const hdf = await Hdf.open(conversion.read(isRunOrGiven ? name : `${stem}.${ending}`))
  return { hdf, project, plan, flow }
}
