// The window shows the units of the scenario that is open.
import proj4 from 'proj4'
import { computed } from 'vue'
import {
  ownGrid,
  readUnitsFrom,
  type GridDefinition,
  type MapGrid,
  type Point,
  type UnitSystem,
} from '../../solver/index.ts'
import type { useProject } from './store.ts'

function gridOf({ from, to, ...names }: GridDefinition): MapGrid {
  const converter = proj4(from, to)
  return {
    ...names,
    definition: to,
    show: ([x, y]) => converter.forward([x, y]) as Point,
    store: ([x, y]) => converter.inverse([x, y]) as Point,
  }
}

export function followUnits(project: ReturnType<typeof useProject>): void {
  // Each step gives a plain value, so that an edit of something else redraws nothing.
  const system = computed((): UnitSystem => project.draft?.units ?? 'si')
  const crs = computed(() => project.built?.crs)
  const defined = computed(() => (system.value === 'us' ? JSON.stringify(project.built?.grid) : undefined))
  const choice = computed(() => ({
    system: system.value,
    grid: defined.value ? gridOf(JSON.parse(defined.value)) : crs.value ? ownGrid(crs.value) : undefined,
  }))
  readUnitsFrom(() => choice.value)
}
