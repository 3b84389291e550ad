<script setup lang="ts">
// What the last finished run did, and whether its budgets close.
import { computed, shallowRef, watch } from 'vue'
import type { ResultsInfo } from '../../../preload/api.ts'
import {
  amountUnit,
  concentrationUnit,
  describeRefinement,
  formatDuration,
  formatFixed,
  formatNumber,
  formatQuantity,
  formatRange,
  imbalance,
  type Account,
} from '../../../solver/index.ts'
import { api } from '../../host/api.ts'
import { useProject } from '../../state/store.ts'
import FactList from '../../ui/FactList.vue'
import PanelSection from '../../ui/PanelSection.vue'
import { counted } from './status.ts'

type Fact = [string, string]

const project = useProject()
const result = shallowRef<ResultsInfo['result']>(null)
const units = shallowRef<{ name: string; unit?: string }[]>([])

watch(
  [() => project.scenario!.id, () => project.scenario!.runId],
  async ([id], _, onCleanup) => {
    let stale = false
    onCleanup(() => (stale = true))
    const found = await api.results(id)
    if (stale) return
    result.value = found?.result ?? null
    units.value = found?.model.substances ?? []
  },
  { immediate: true },
)

function budgetFacts(budget: Account, unit: string): Fact[] {
  const { initial, final, out, decayed = 0, reacted = 0 } = budget
  const amounts = Object.entries({
    'At the start': initial,
    Entered: budget.in,
    Left: out,
    ...(decayed > 0 && { Decayed: decayed }),
    ...(reacted !== 0 && { [reacted < 0 ? 'Lost by reactions' : 'Made by reactions']: Math.abs(reacted) }),
    'At the end': final,
  })
  return [
    ...amounts.map(([label, value]): Fact => [label, formatQuantity(value, unit, 4)]),
    ['Imbalance', `${formatNumber(imbalance(budget), 2)} of the total`],
  ]
}

const named = (name: string): { name: string; unit?: string } | undefined =>
  units.value.find((each) => each.name === name)

const groups = computed((): [title: string, facts: Fact[]][] => {
  if (!result.value) return []
  const { flow, transport, substances, boundaries, mesh } = result.value.summary
  const cells = describeRefinement(result.value.summary)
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
        ...(cells ? [['Its cells', cells] as Fact] : []),
      ],
    ],
    ['Boundaries at the end', discharges],
    ['Water budget', budgetFacts(flow.volume, 'm³')],
    ...Object.entries(substances).map(([name, { mass, min, max }]): [string, Fact[]] => [
      `Budget of ${name}`,
      [
        ...budgetFacts(mass, amountUnit(named(name))),
        ['Concentration', formatRange({ min, max }, concentrationUnit(named(name)))],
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
