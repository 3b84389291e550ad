<script setup lang="ts">
// What the last finished run did, and whether its budgets close.
import { computed, shallowRef, watch } from 'vue'
import type { ResultsInfo } from '../../../preload/api.ts'
import {
  formatDuration,
  formatFixed,
  formatNumber,
  formatQuantity,
  type Budget,
} from '../../../solver/index.ts'
import { api } from '../../host/api.ts'
import { useProject } from '../../state/store.ts'
import FactList from '../../ui/FactList.vue'
import PanelSection from '../../ui/PanelSection.vue'
import { counted } from './status.ts'

type Fact = [string, string]

const project = useProject()
const result = shallowRef<ResultsInfo['result']>(null)

watch(
  [() => project.scenario!.id, () => project.scenario!.runId],
  async ([id], _, onCleanup) => {
    let stale = false
    onCleanup(() => (stale = true))
    const found = await api.results(id)
    if (!stale) result.value = found?.result ?? null
  },
  { immediate: true },
)

function budgetFacts(budget: Budget & { decayed?: number }, unit: string): Fact[] {
  const { initial, final, out, decayed = 0 } = budget
  const amounts = Object.entries({
    'At the start': initial,
    Entered: budget.in,
    Left: out,
    ...(decayed > 0 && { Decayed: decayed }),
    'At the end': final,
  })
  const imbalance = Math.abs(initial + budget.in - out - decayed - final) / (initial + budget.in || 1)
  return [
    ...amounts.map(([label, value]): Fact => [label, formatQuantity(value, unit, 4)]),
    ['Imbalance', `${formatNumber(imbalance, 2)} of the total`],
  ]
}

const groups = computed((): [title: string, facts: Fact[]][] => {
  if (!result.value) return []
  const { flow, transport, substances, boundaries, mesh } = result.value.summary
  const work = ({ steps, seconds }: typeof transport): string =>
    `${counted(steps, 'step')} in ${formatDuration(seconds)}`
  const discharges = Object.entries(boundaries).map(([name, { discharge }]): Fact => [
    name,
    `${formatQuantity(Math.abs(discharge), 'm³/s', 4)} ${discharge < 0 ? 'out' : 'in'}`,
  ])
  return [
    [
      'The run',
      [
        ['Nodes', formatFixed(mesh.nodes, 0)],
        ['Flow', flow.reused ? 'stored, and used again' : work(flow)],
        ['Transport', work(transport)],
      ],
    ],
    ['Boundaries at the end', discharges],
    ['Water budget', budgetFacts(flow.volume, 'm³')],
    ...Object.entries(substances).map(([name, { mass, min, max }]): [string, Fact[]] => [
      `Budget of ${name}`,
      [
        ...budgetFacts(mass, 'kg'),
        ['Concentration', `${formatNumber(min)} to ${formatQuantity(max, 'mg/L')}`],
      ],
    ]),
  ]
})
</script>

<template>
  <template v-for="[title, facts] in groups" :key="title">
    <PanelSection v-if="facts.length > 0" :title="title"><FactList :facts="facts" /></PanelSection>
  </template>
</template>
