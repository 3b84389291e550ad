<script setup lang="ts">
// A table beside its chart.
import { computed, ref, shallowRef, useTemplateRef } from 'vue'
import { withUnit, type Point } from '../../../../solver/index.ts'
import ActionButton from '../../../ui/ActionButton.vue'
import AppDialog from '../../../ui/AppDialog.vue'
import { exactText } from '../../../ui/numbers.ts'
import SelectField from '../../../ui/SelectField.vue'
import { suitedUnit, TIME_UNITS, toSeconds } from '../../../ui/time-units.ts'
import CellGrid from './CellGrid.vue'
import PairsChart from './PairsChart.vue'
import { pastedNumbers, readTable, withPasted, withSpareRow, type Row, type TableRules } from './table.ts'

const props = defineProps<{
  title: string
  pairs: Point[]
  rules: TableRules
  /** Reads pasted text that has headings, dates or units, or with no text a file. */
  load?: (pasted?: string) => Promise<Point[] | undefined>
}>()
const emit = defineEmits<{ apply: [pairs: Point[]]; close: [] }>()

const grid = useTemplateRef('grid')
const timed = props.rules.columns[0].unit === 's'
const unit = ref(1)
const rows = shallowRef<Row[]>([])
const refusal = ref('')

function fill(pairs: Point[]): void {
  unit.value = timed ? suitedUnit(pairs.map(([time]) => time)) : 1
  rows.value = withSpareRow(pairs.map(([x, y]) => [exactText(x / unit.value), exactText(y)]))
}
fill(props.pairs)

const reading = computed(() => readTable(rows.value, props.rules))
const values = computed(() =>
  reading.value.pairs.map(([x, y]): Point => [timed ? toSeconds(x, unit.value) : x, y]),
)
const headings = computed(() =>
  props.rules.columns.map((column, i) =>
    withUnit(
      column.label,
      timed && i === 0 ? TIME_UNITS.find(({ value }) => value === unit.value)!.label : column.unit,
    ),
  ),
)
const fault = computed(() => reading.value.faults[0])
const fewest = props.rules.fewest ?? 1

async function loadRows(pasted?: string): Promise<void> {
  const pairs = await props.load?.(pasted)
  if (pairs) fill(pairs)
}

function paste(text: string, row: number, column: number): void {
  const cells = pastedNumbers(text, column)
  refusal.value =
    cells || props.load ? '' : 'Nothing was pasted. Copy two columns of numbers, without their headings.'
  if (cells) rows.value = withSpareRow(withPasted(rows.value, cells, row, column))
  else void loadRows(text)
}

function apply(): void {
  emit('apply', values.value)
  emit('close')
}
</script>

<template>
  <AppDialog :title="title" :width="900" @close="emit('close')">
    <div class="sides">
      <CellGrid
        ref="grid"
        v-model="rows"
        :headings="headings"
        :faults="reading.faults"
        @paste="paste"
        @input="refusal = ''"
      />
      <PairsChart :pairs="values" :columns="rules.columns" />
    </div>
    <button v-if="fault" class="bare hint fault" role="alert" @click="grid?.focus(fault.row, fault.column)">
      Row {{ fault.row + 1 }}: {{ fault.text }}
    </button>
    <p v-else-if="refusal || values.length < fewest" class="hint fault" role="alert">
      {{ refusal || `Fill in at least ${fewest === 1 ? 'one row' : `${fewest} rows`}.` }}
    </p>
    <p v-else class="hint">
      Type, or paste cells from a spreadsheet{{ load ? ', with or without headings and dates' : '' }}.
      <template v-if="timed">Values are linear between rows, and held beyond the last.</template>
    </p>
    <template #footer>
      <SelectField v-if="timed" v-model="unit" class="unit" label="The times are in" :options="TIME_UNITS" />
      <ActionButton v-if="load" icon="import" @click="loadRows()">From a file…</ActionButton>
      <ActionButton @click="fill([])">Clear</ActionButton>
      <span class="gap" />
      <ActionButton @click="emit('close')">Cancel</ActionButton>
      <ActionButton primary :disabled="!!fault || values.length < fewest" @click="apply">Apply</ActionButton>
    </template>
  </AppDialog>
</template>

<style scoped>
.sides {
  display: grid;
  grid-template-columns: 374px minmax(0, 1fr);
  gap: 14px;
}
.fault {
  color: var(--danger);
}
.unit {
  width: 192px;
}
.gap {
  flex: 1;
}
</style>
