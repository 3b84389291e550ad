// The tabs under the map that have something to show.
import { computed, type ComputedRef } from 'vue'
import { useProject } from '../../state/store.ts'
import { settings } from './settings.ts'
import { useResults } from './store.ts'

const LABELS = {
  gauges: 'Gauges',
  sections: 'Sections',
  structures: 'Structures',
  boundaries: 'Boundaries',
  dilution: 'Dilution',
  observations: 'Observations',
  scenarios: 'Scenarios',
  point: 'Point',
  profile: 'Profile',
}

type Tab = keyof typeof LABELS

export function usePanelTabs(): {
  tabs: ComputedRef<{ value: Tab; label: string }[]>
  tab: ComputedRef<Tab>
  open: ComputedRef<boolean>
} {
  const project = useProject()
  const results = useResults()
  const isMap = computed(() => (results.run?.model ?? project.built)?.mesh?.kind === 'triangles')
  const filled = computed((): Record<Tab, unknown> => {
    const model = results.run?.model
    return {
      gauges: model?.gauges.length,
      sections: model?.sections.length,
      structures: model?.structures.length,
      boundaries: model?.boundaries.length,
      dilution: model?.sources.length && model.substances.some(({ threshold }) => threshold !== null),
      observations: project.draft?.observations?.length,
      scenarios: results.others.length && model?.gauges.length,
      point: true,
      profile: isMap.value,
    }
  })
  const values = computed(() => (Object.keys(LABELS) as Tab[]).filter((value) => filled.value[value]))
  return {
    tabs: computed(() => values.value.map((value) => ({ value, label: LABELS[value] }))),
    tab: computed(
      () =>
        values.value.find((value) => value === settings.tab) ??
        (filled.value.observations ? 'observations' : values.value[0]),
    ),
    // A channel's own charts need the room.
    open: computed(
      () =>
        settings.panelOpen ?? (isMap.value || Boolean((results.run?.model ?? project.draft)?.gauges?.length)),
    ),
  }
}
