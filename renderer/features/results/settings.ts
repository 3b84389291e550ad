// How the results are shown. It is kept in the project, which may come from anyone, and so is checked when read.
import { computed, reactive, type WritableComputedRef } from 'vue'
import { z } from 'zod'
import { PALETTES, point, polyline, VARIABLES, type VariableKind } from '../../../solver/index.ts'
import { savedState } from '../../state/saved-state.ts'

function saved<T, Fallback = T>(
  key: string,
  schema: z.ZodType<T>,
  fallback: Fallback,
): WritableComputedRef<T | Fallback> {
  const stored = savedState<unknown>(`results.${key}`, null)
  return computed({
    get: () => schema.safeParse(stored.value).data ?? fallback,
    set: (value) => (stored.value = value),
  })
}

const flag = (key: string, fallback: boolean): WritableComputedRef<boolean> =>
  saved(key, z.boolean(), fallback)

const scaleEdit = z.object({
  key: z.string(),
  palette: z.enum(PALETTES).optional(),
  min: z.number().optional(),
  max: z.number().optional(),
  log: z.boolean().optional(),
})

/** What the user has changed of one quantity's colours. */
export type ScaleEdit = z.infer<typeof scaleEdit>

/** Null stands for whatever suits the results. */
export const settings = reactive({
  kind: saved('kind', z.enum(Object.keys(VARIABLES) as VariableKind[]), null),
  substance: saved('substance', z.string(), null),
  minus: saved('minus', z.number(), null),
  /** The second map's scenario, and its quantity where that is not the first's. */
  beside: saved('beside', z.number(), null),
  besideKind: saved('besideKind', z.enum(Object.keys(VARIABLES) as VariableKind[]), null),
  time: saved('time', z.number(), null),
  speed: saved('speed', z.number().min(0.1).max(100), 1),
  scales: saved('scales', z.array(scaleEdit), [] as ScaleEdit[]),
  opacity: saved('opacity', z.number().min(0).max(1), null),
  arrows: flag('arrows', false),
  traces: flag('traces', false),
  contours: flag('contours', false),
  threshold: flag('threshold', true),
  mesh: flag('mesh', false),
  particles: flag('particles', true),
  image: flag('image', true),
  probe: saved('probe', point, null),
  line: saved('line', polyline, null),
  side: saved('side', z.enum(['map', 'answers', 'checks', 'export']), 'map' as const),
  tab: saved('tab', z.string(), null),
  panelOpen: saved('panelOpen', z.boolean(), null),
  panelHeight: saved('panelHeight', z.number(), null),
  compare: flag('compare', true),
  /** The place whose curves are shown. */
  gauges: saved('gauges', z.string(), null),
  sections: saved('sections', z.string(), null),
  structures: saved('structures', z.string(), null),
  boundaries: saved('boundaries', z.string(), null),
  /** A water quantity, or "substance " and a name. */
  gaugeQuantity: saved('gaugeQuantity', z.string(), null),
  sectionQuantity: saved('sectionQuantity', z.string(), null),
  zone: saved('zone', z.int().min(0), null),
  observation: saved('observation', z.int().min(0), 0),
})

/** The map and the charts turn to this substance together. */
export function showSubstance(name: string): void {
  settings.substance = name
  settings.zone = null
  for (const key of ['gaugeQuantity', 'sectionQuantity'] as const)
    if (settings[key]?.startsWith('substance ')) settings[key] = `substance ${name}`
}

export function showTab(tab: string): void {
  settings.tab = tab
  settings.panelOpen = true
}
