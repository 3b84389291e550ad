<script setup lang="ts">
// A series or a rating curve: a constant, a table or a file.
import { computed, ref, shallowRef, watch } from 'vue'
import {
  formatStartDate,
  parseStartDate,
  secondsBetween,
  type Moment,
  type Point,
  type SeriesFile,
  type SeriesInput,
} from '../../../solver/index.ts'
import { api } from '../../host/api.ts'
import FileRow from '../import/FileRow.vue'
import { adoptStartDate, pickTable, previewTable, storeText } from '../import/pick.ts'
import { useProject } from '../../state/store.ts'
import ActionButton from '../../ui/ActionButton.vue'
import FormRow from '../../ui/FormRow.vue'
import IconButton from '../../ui/IconButton.vue'
import NumberField from '../../ui/NumberField.vue'
import { notify } from '../../ui/notices.ts'
import { task } from '../../ui/tasks.ts'
import PairsChart from '../editing/series/PairsChart.vue'
import PairsDialog from '../editing/series/PairsDialog.vue'
import { datedCsv, type Pairs } from '../editing/series/sheet.ts'
import type { TableRules } from '../editing/series/table.ts'

const props = defineProps<{
  modelValue: SeriesInput | undefined
  label: string
  quantity:
    | 'discharge'
    | 'level'
    | 'concentration'
    | 'rating'
    | 'opening'
    | 'intensity'
    | 'speed'
    | 'direction'
    | 'value'
  /** Of a concentration, or of a value of any other kind. */
  unit?: string
  /** What an empty field means, where it may be empty. */
  placeholder?: string
}>()
const emit = defineEmits<{ 'update:modelValue': [series: SeriesInput] }>()
const project = useProject()

const UNITS = {
  discharge: 'm³/s',
  level: 'm',
  concentration: 'mg/L',
  rating: 'm³/s',
  opening: 'm',
  intensity: 'mm/h',
  speed: 'm/s',
  direction: '°',
  value: '',
}
const valueUnit = computed(() => props.unit ?? UNITS[props.quantity])
const rules = computed((): TableRules => {
  const value = {
    label: props.label,
    unit: valueUnit.value,
    rule: ['concentration', 'opening', 'speed'].includes(props.quantity) ? { min: 0 } : {},
  }
  return props.quantity === 'rating'
    ? {
        columns: [
          { label: 'Level', unit: 'm' },
          { ...value, label: 'Outflow' },
        ],
        order: 'rising',
        fewest: 2,
      }
    : { columns: [{ label: 'Time', unit: 's' }, value], order: 'rising' }
})

const file = computed(() =>
  typeof props.modelValue === 'object' && 'file' in props.modelValue ? props.modelValue : undefined,
)
const filed = shallowRef<Pairs>({ pairs: [] })
/** Until then the table would open empty, and a constant would be 0. */
const fileIsRead = ref(false)
const editing = ref(false)
const start = computed(() => parseStartDate(project.draft?.startDate ?? ''))

async function read(reference: SeriesFile): Promise<Pairs> {
  const { times, values, startDate } = await api.readTable(
    project.draft!,
    reference,
    props.quantity,
    props.unit ?? null,
  )
  return { pairs: Array.from(times, (time, i) => [time, values[i]]), origin: parseStartDate(startDate ?? '') }
}

// A file that cannot be read is among the model's problems, so here it only has no chart.
watch(
  () => JSON.stringify(file.value),
  async (_, __, onCleanup) => {
    let stale = false
    onCleanup(() => (stale = true))
    fileIsRead.value = false
    const table = file.value && (await read(file.value).catch(() => undefined))
    if (stale) return
    filed.value = table ?? { pairs: [] }
    fileIsRead.value = true
  },
  { immediate: true },
)

const pairs = computed((): Point[] => {
  const value = props.modelValue ?? 0
  if (typeof value === 'number')
    return [
      [0, value],
      [project.draft!.duration, value],
    ]
  return Array.isArray(value) ? value : filed.value.pairs
})

function makeConstant(): void {
  emit('update:modelValue', pairs.value.at(-1)?.[1] ?? 0)
  notify(`${props.label} is now the table’s last value, and the table has gone. Undo brings it back.`)
}

async function importFile(): Promise<void> {
  const reference = await pickTable(props.quantity, props.label)
  if (reference) emit('update:modelValue', reference)
}

async function load(pasted?: string): Promise<Pairs | undefined> {
  const reference = await previewTable(props.quantity, props.label, pasted)
  return reference ? task('Reading the table…', () => read(reference)) : undefined
}

async function storeDated(pairs: Point[], origin: Moment): Promise<boolean> {
  const text = datedCsv(pairs, origin, `${props.quantity} (${rules.value.columns[1].unit})`)
  const name = await task('Saving the table…', () => storeText(`${props.label}.csv`, text))
  if (!name) return false
  if (!filed.value.origin) adoptStartDate(formatStartDate({ ...origin, clock: origin.clock + pairs[0][0] }))
  emit('update:modelValue', { file: name, decimal: '.' })
  return true
}

const charted = computed((): Point[] => {
  const shift =
    file.value && filed.value.origin && start.value ? secondsBetween(start.value, filed.value.origin) : 0
  return pairs.value.map(([time, value]) => [time + shift, value])
})
</script>

<template>
  <NumberField
    v-if="typeof modelValue !== 'object'"
    :model-value="modelValue"
    v-bind="rules.columns[1].rule"
    :label="label"
    :unit="valueUnit"
    :optional="placeholder !== undefined"
    :placeholder="placeholder"
    @update:model-value="emit('update:modelValue', $event)"
  >
    <IconButton icon="table" :label="`Vary ${label} with time`" @click="editing = true" />
  </NumberField>
  <template v-else>
    <FormRow :label="label">
      <ActionButton icon="table" :aria-label="`Edit the table of ${label}`" @click="editing = true"
        >Edit…</ActionButton
      >
      <IconButton icon="import" :label="`Take ${label} from a file`" @click="importFile" />
      <IconButton
        v-if="quantity !== 'rating'"
        icon="close"
        :disabled="!fileIsRead"
        :label="`Make ${label} constant`"
        @click="makeConstant"
      />
    </FormRow>
    <FileRow
      v-if="file"
      :model-value="file"
      :quantity="quantity"
      :holds="quantity === 'rating' ? 'rating' : 'series'"
      @update:model-value="emit('update:modelValue', $event)"
    />
    <div v-if="pairs.length > 0" class="chart"><PairsChart :pairs="charted" :columns="rules.columns" /></div>
  </template>
  <PairsDialog
    v-if="editing && fileIsRead"
    :title="label"
    :pairs="pairs"
    :rules="rules"
    :origin="file && filed.origin"
    :start="start"
    :load="load"
    :store-dated="storeDated"
    @apply="emit('update:modelValue', $event)"
    @close="editing = false"
  />
</template>

<style scoped>
.chart {
  height: 160px;
}
</style>
