<script setup lang="ts">
// A table beside its chart. Nothing outside it changes before Apply.
import { computed, nextTick, onBeforeUnmount, ref, shallowRef, useTemplateRef } from 'vue'
import {
  formatStartDate,
  secondsBetween,
  unitHeading,
  type Moment,
  type Point,
} from '../../../../solver/index.ts'
import ActionButton from '../../../ui/ActionButton.vue'
import AppDialog from '../../../ui/AppDialog.vue'
import { confirmAction } from '../../../ui/confirm.ts'
import IconButton from '../../../ui/IconButton.vue'
import SelectField from '../../../ui/SelectField.vue'
import { TIME_UNITS } from '../../../ui/time-units.ts'
import CellGrid from './CellGrid.vue'
import PairsChart from './PairsChart.vue'
import { isTimed, readSheet, sheetOf, type Pairs, type Sheet } from './sheet.ts'
import { pastedNumbers, withPasted, withSpareRow, type Row, type TableRules } from './table.ts'

const props = defineProps<{
  title: string
  pairs: Point[]
  /** The date that the times count from, where the table has dates. */
  origin?: Moment
  /** The run's start date, which lets times be turned into dates and back. */
  start?: Moment
  rules: TableRules
  /** Reads pasted text that has headings, dates or units, or with no text a file. */
  load?: (pasted?: string) => Promise<Pairs | undefined>
  /** Stores a table that has dates, and says whether it could. */
  storeDated?: (pairs: Point[], origin: Moment) => Promise<boolean>
}>()
const emit = defineEmits<{ apply: [pairs: Point[]]; close: [] }>()

const DATES = 0
const grid = useTemplateRef('grid')
const timed = isTimed(props.rules)
const opened = sheetOf(props, props.rules)
const sheet = shallowRef(opened)
const [past, future] = [shallowRef<Sheet[]>([]), shallowRef<Sheet[]>([])]
const refusal = ref('')
/** Typing in one cell is one step for Undo. */
const typing = ref(false)

function change(next: Sheet, typed = false): void {
  if (!(typed && typing.value)) past.value = [...past.value, sheet.value]
  future.value = []
  typing.value = typed
  sheet.value = next
  refusal.value = ''
  if (!typed) void nextTick(() => grid.value?.settle())
}

function travel(from: typeof past, to: typeof past): void {
  if (from.value.length === 0) return
  to.value = [...to.value, sheet.value]
  sheet.value = from.value.at(-1)!
  from.value = from.value.slice(0, -1)
  typing.value = false
  void nextTick(() => grid.value?.settle())
}
const undo = (): void => travel(past, future)
const redo = (): void => travel(future, past)

function onKey(event: KeyboardEvent): void {
  const key = event.ctrlKey || event.metaKey ? event.key.toLowerCase() : ''
  if (key !== 'z' && key !== 'y') return
  event.preventDefault()
  if (key === 'y' || event.shiftKey) redo()
  else undo()
}

const reading = computed(() => readSheet(sheet.value, props.rules))
const fault = computed(() => reading.value.faults[0])
const fewest = props.rules.fewest ?? 1
/** With times from the run's start. */
const values = computed(() => {
  const { origin } = sheet.value
  const shift = origin && props.start ? secondsBetween(props.start, origin) : 0
  return reading.value.pairs.map(([x, y]): Point => [x + shift, y])
})
const headings = computed(() => {
  const { origin, timeUnit } = sheet.value
  const [first, second] = props.rules.columns.map(({ label, unit }) => unitHeading(label, unit))
  const zone = origin?.offset === undefined ? '' : /(Z|[+-]\d\d:\d\d)$/.exec(formatStartDate(origin))![0]
  if (origin) return [zone ? `Date (UTC${zone.replace('Z', '')})` : 'Date', second]
  return [timed ? `Time (${TIME_UNITS.find(({ value }) => value === timeUnit)!.label})` : first, second]
})
const units = computed(() => [
  ...TIME_UNITS,
  ...(props.storeDated
    ? [{ value: DATES, label: 'dates', disabled: !props.start && !sheet.value.origin }]
    : []),
])

/** Another unit keeps the numbers, as in "30", then "min". Dates keep the moments. */
function chooseUnit(timeUnit: number): void {
  const { origin } = sheet.value
  if (timeUnit !== DATES && !origin) return change({ ...sheet.value, timeUnit })
  if (fault.value || (timeUnit === DATES && origin)) return
  change(
    sheetOf(
      { pairs: values.value, origin: timeUnit === DATES ? props.start : undefined },
      props.rules,
      timeUnit || 1,
    ),
  )
}

async function loadRows(pasted?: string): Promise<void> {
  const loaded = await props.load?.(pasted)
  if (loaded) change(sheetOf(loaded, props.rules))
}

function paste(text: string, row: number, column: number): void {
  const cells = pastedNumbers(text, column)
  if (!cells) {
    if (!props.load)
      refusal.value = 'Nothing was pasted. Copy two columns of numbers, without their headings.'
    return void loadRows(text)
  }
  const replacesAll = row === 0 && cells[0].length === 2
  const rows = withSpareRow(withPasted(sheet.value.rows, cells, row, column))
  change({ ...sheet.value, rows, origin: replacesAll ? undefined : sheet.value.origin })
}

const typeRows = (rows: Row[]): void => change({ ...sheet.value, rows }, true)
const clear = (): void => change({ ...sheet.value, rows: withSpareRow([]) })

async function apply(): Promise<void> {
  const { origin } = sheet.value
  if (!origin) emit('apply', values.value)
  else if (sheet.value !== opened && !(await props.storeDated!(reading.value.pairs, origin))) return
  emit('close')
}

// Storing a dated table takes this dialog away while its file is read, and it must not then come back.
onBeforeUnmount(() => emit('close'))

async function leave(): Promise<void> {
  const question = {
    title: 'Discard the changes?',
    text: 'They have not been applied.',
    action: 'Discard',
    decline: 'Go on editing',
  }
  if (sheet.value === opened || (await confirmAction(question))) emit('close')
}
</script>

<template>
  <AppDialog :title="title" :width="900" @close="leave">
    <div class="sides" @keydown="onKey">
      <CellGrid
        ref="grid"
        :model-value="sheet.rows"
        :headings="headings"
        :faults="reading.faults"
        @update:model-value="typeRows"
        @enter="typing = false"
        @paste="paste"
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
      <SelectField
        v-if="timed"
        :model-value="sheet.origin ? DATES : sheet.timeUnit"
        class="unit"
        label="The times are in"
        :options="units"
        @update:model-value="chooseUnit"
      />
      <ActionButton v-if="load" icon="import" @click="loadRows()">From a file…</ActionButton>
      <ActionButton @click="clear">Clear</ActionButton>
      <IconButton icon="undo" label="Undo in the table" :disabled="past.length === 0" @click="undo" />
      <IconButton icon="redo" label="Redo in the table" :disabled="future.length === 0" @click="redo" />
      <span class="gap" />
      <ActionButton @click="emit('close')">Cancel</ActionButton>
      <ActionButton primary :disabled="!!fault || values.length < fewest" @click="apply">Apply</ActionButton>
    </template>
  </AppDialog>
</template>

<style scoped>
.sides {
  display: grid;
  grid-template-columns: 406px minmax(0, 1fr);
  gap: 14px;
}
.fault {
  color: var(--danger);
}
.unit {
  width: 200px;
}
.gap {
  flex: 1;
}
</style>
