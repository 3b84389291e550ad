// The part of a model that the flow may see. Scenarios whose parts are equal share one stored flow.
import type { Boundary, Model, WaterSource } from './model.ts'
import { waterSources } from './model.ts'
import type { Rain, Structure } from './structure-types.ts'

/** What only transport, analysis or the reader needs. A new key of `Model` reaches the flow unless it is named here. */
const HIDDEN = [
  'name',
  'crs',
  'startDate',
  'substances',
  'temperature',
  'reactions',
  'gauges',
  'sections',
  'transport',
  'mixingZones',
  'observations',
  'warnings',
] as const satisfies (keyof Model)[]

type Unlabelled<Item> = Item extends unknown ? Omit<Item, 'name' | 'concentration'> : never

export interface FlowModel extends Omit<
  Model,
  (typeof HIDDEN)[number] | 'boundaries' | 'sources' | 'structures' | 'rain'
> {
  boundaries: Unlabelled<Boundary>[]
  sources: Unlabelled<WaterSource>[]
  structures: Unlabelled<Structure>[]
  rain: Unlabelled<Rain>[]
  /** Transport takes each of the flow's steps, so all cells step together. */
  everyStep: boolean
}

const without = (item: object, keys: readonly string[]): object =>
  Object.fromEntries(Object.entries(item).filter(([key]) => !keys.includes(key)))

const unlabelled = <Item extends object>(items: Item[]): Unlabelled<Item>[] =>
  items.map((item) => without(item, ['name', 'concentration']) as Unlabelled<Item>)

export function flowModel(model: Model): FlowModel {
  const sources = waterSources(model).map((source) => ({
    ...source,
    end: source.end < model.duration ? source.end : Infinity,
  }))
  return {
    ...(without(model, HIDDEN) as Omit<Model, (typeof HIDDEN)[number]>),
    boundaries: unlabelled(model.boundaries),
    sources: unlabelled(sources),
    structures: unlabelled(model.structures),
    rain: unlabelled(model.rain),
    everyStep: model.transport.method === 'every-step',
  }
}
