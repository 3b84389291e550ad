// Builds as much of a case as can be built. Its errors gather in the context, and there is a model if there are none.
import { buildBoundaries } from './boundaries.ts'
import { checkModel } from './checks.ts'
import type { BuildContext } from './context.ts'
import { buildDomain, type Domain } from './domain.ts'
import { buildDeadZones } from './long-river.ts'
import type { Model } from './model.ts'
import { buildObservation, checkMixingZone } from './observations.ts'
import { buildGauge, buildSection, buildSource } from './places.ts'
import { buildReaction, buildTemperature } from './reactions.ts'
import { DEFAULT_GRAVITY, flowSettings, frameTimes, transportSettings, usesSubgrid } from './settings.ts'
import { buildBed, buildFriction, buildInitial, buildSubstance, buildViscosity } from './state.ts'
import { siteOf } from './structure-site.ts'
import type { Structure } from './structure-types.ts'
import { buildStructures } from './structures.ts'
import { buildInfiltration, buildRain, buildWind } from './weather.ts'
import { buildSubgrid } from './subgrid-sampling.ts'
import type { Stretch } from './stretches.ts'

export interface Assembly {
  domain?: Domain
  bed?: Float64Array
  /** In the case's own law. */
  friction?: Float64Array
  initial?: Model['initial']
  stretches?: (Stretch | undefined)[]
  structures?: (Structure | undefined)[]
  model?: Model
}

const present = <T>(items: (T | undefined)[]): T[] => items.filter((item) => item !== undefined)

/** A level bed without friction has nothing within its cells, and one height to a cell is the quicker. */
const isBare = ({ bed: given, friction, flow }: BuildContext['draft'], bed: Float64Array): boolean =>
  !friction && !flow?.steady && typeof (given ?? 0) === 'number' && bed.every((level) => level === bed[0])

export async function assemble(context: BuildContext): Promise<Assembly> {
  const { draft } = context
  const times = await context.attempt('saveEvery', () => frameTimes(draft))
  const domain = await context.attempt('mesh', () => draft.mesh && buildDomain(context, draft.mesh))
  if (!domain) return {}
  const { mesh } = domain
  const bed = await context.attempt('bed', () => buildBed(context, domain))
  const rough = await context.attempt(
    'friction',
    () => draft.friction && buildFriction(context, domain, draft.friction),
  )
  const friction = rough?.friction ?? null
  const isLaid = bed && (rough || !draft.friction) && usesSubgrid(draft) && !isBare(draft, bed)
  const subgrid =
    (await context.attempt('bed', () =>
      isLaid ? buildSubgrid(context, domain, bed, rough?.given) : null,
    )) ?? null
  const viscosity = (await context.attempt('flow.viscosity', () => buildViscosity(context, domain))) ?? null
  const initial = await context.attempt(
    'initial',
    () => bed && buildInitial(context, domain, bed, subgrid, friction),
  )
  const { stretches, boundaries } = await buildBoundaries(context, domain)
  const list = async <Item, T>(
    key: string,
    items: Item[] | undefined,
    build: (item: Item, place: string) => T | Promise<T>,
  ): Promise<T[]> => present(await context.each(key, items, build))
  const lists = {
    boundaries: present(boundaries),
    substances: await list('substances', draft.substances, (...args) =>
      buildSubstance(context, domain, ...args),
    ),
    sources: await list('sources', draft.sources, (...args) =>
      buildSource(context, { mesh, bed: bed ?? [], subgrid }, ...args),
    ),
    gauges: await list('gauges', draft.gauges, (...args) =>
      buildGauge({ mesh, bed: bed ?? [], subgrid }, ...args),
    ),
    sections: await list('sections', draft.sections, (...args) => buildSection(mesh, ...args)),
    mixingZones: await list('mixingZones', draft.mixingZones, (...args) => checkMixingZone(context, ...args)),
    observations: await list('observations', draft.observations, (...args) =>
      buildObservation(context, ...args),
    ),
  }
  const reactions = await list('reactions', draft.reactions, (...args) => buildReaction(context, ...args))
  const temperature = await context.attempt('temperature', () => buildTemperature(context))
  const storage = await context.attempt(
    'transport.storage',
    () => draft.transport?.storage && buildDeadZones(context, domain, draft.transport.storage),
  )
  const structures =
    bed && draft.structures ? await buildStructures(context, siteOf({ mesh, bed, subgrid }, friction)) : []
  const weather = {
    rain: await list('rain', draft.rain, (...args) => buildRain(context, domain, ...args)),
    infiltration:
      (await context.attempt(
        'infiltration',
        () => draft.infiltration && buildInfiltration(context, domain, draft.infiltration),
      )) ?? null,
    wind: (await context.attempt('wind', () => draft.wind && buildWind(context, draft.wind))) ?? null,
  }
  context.forgetUnused()
  const parts = { domain, bed, friction: rough?.given, initial, stretches, structures }
  if (!times || !bed || !initial || context.errors.length > 0) return parts

  const model: Model = {
    name: draft.name,
    duration: draft.duration,
    frameTimes: times,
    gravity: draft.gravity ?? DEFAULT_GRAVITY,
    crs: context.crs,
    startDate: draft.startDate ?? context.inputs.startDate ?? null,
    mesh,
    bed,
    ...{ friction, subgrid, viscosity },
    initial,
    ...lists,
    ...weather,
    structures: present(structures),
    ...(reactions.length > 0 && { reactions, temperature }),
    flow: flowSettings(draft),
    transport: { ...transportSettings(draft, mesh), ...(storage && { storage }) },
    warnings: [],
  }
  checkModel(context, model)
  return { ...parts, model: { ...model, warnings: context.warnings } }
}
