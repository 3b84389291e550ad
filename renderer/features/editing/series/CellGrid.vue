<script setup lang="ts">
// Only the rows in view are in the page, since a gauge record can have many thousands.
import { computed, nextTick, ref, useTemplateRef } from 'vue'
import IconButton from '../../../ui/IconButton.vue'
import { withSpareRow, type Row, type TableReading } from './table.ts'

const { headings, faults } = defineProps<{ headings: string[]; faults: TableReading['faults'] }>()
const rows = defineModel<Row[]>({ required: true })
const emit = defineEmits<{ paste: [text: string, row: number, column: number]; enter: [] }>()

const ROW_HEIGHT = 28
const ROWS_SHOWN = 24
const scroller = useTemplateRef('scroller')
const first = ref(0)
const shown = computed(() =>
  rows.value
    .slice(first.value, first.value + ROWS_SHOWN)
    .map((cells, i) => ({ cells, row: first.value + i })),
)
const faulty = computed(() => new Set(faults.map(({ row, column }) => `${row} ${column}`)))

function onScroll(): void {
  first.value = Math.max(0, Math.floor(scroller.value!.scrollTop / ROW_HEIGHT) - 5)
}

/** What the cell with the focus held when it was entered. */
let entered = ''

function enter({ target }: FocusEvent): void {
  const input = target as HTMLInputElement
  entered = input.value
  input.select()
  emit('enter')
}

/** Escape in a cell takes back that cell, and never closes the table. */
function revert(row: number, column: number): void {
  if (rows.value[row][column] !== entered) type(row, column, entered)
}

function type(row: number, column: number, text: string): void {
  const cells = rows.value[row].with(column, text) as Row
  rows.value = withSpareRow(rows.value.with(row, cells))
}

async function focus(row: number, column: number): Promise<void> {
  if (row < 0 || row >= rows.value.length) return
  if (row < first.value || row >= first.value + ROWS_SHOWN) {
    scroller.value!.scrollTop = row * ROW_HEIGHT
    onScroll()
  }
  await nextTick()
  scroller.value!.querySelector<HTMLInputElement>(`[data-cell="${row} ${column}"]`)?.focus()
}

function paste(event: ClipboardEvent, row: number, column: number): void {
  const text = event.clipboardData?.getData('text/plain') ?? ''
  if (!/[\t\r\n]/.test(text.trim())) return
  event.preventDefault()
  emit('paste', text, row, column)
}

defineExpose({ focus, settle: () => (entered = (document.activeElement as HTMLInputElement).value ?? '') })
</script>

<template>
  <div class="grid">
    <div class="row head">
      <span />
      <span v-for="heading in headings" :key="heading" class="clipped" :title="heading">{{ heading }}</span>
    </div>
    <div ref="scroller" class="scroller" @scroll="onScroll">
      <div :style="{ height: `${rows.length * ROW_HEIGHT}px`, paddingTop: `${first * ROW_HEIGHT}px` }">
        <div v-for="{ cells, row } in shown" :key="row" class="row">
          <span class="hint number">{{ row + 1 }}</span>
          <input
            v-for="(cell, column) in cells"
            :key="column"
            :value="cell"
            :data-cell="`${row} ${column}`"
            :aria-label="`${headings[column]}, row ${row + 1}`"
            :aria-invalid="faulty.has(`${row} ${column}`)"
            spellcheck="false"
            @input="type(row, column, ($event.target as HTMLInputElement).value)"
            @focus="enter"
            @keydown.esc.stop="revert(row, column)"
            @paste="paste($event, row, column)"
            @keydown.enter="column === 0 ? focus(row, 1) : focus(row + 1, 0)"
            @keydown.down.prevent="focus(row + 1, column)"
            @keydown.up.prevent="focus(row - 1, column)"
          />
          <template v-if="row < rows.length - 1">
            <IconButton
              icon="add"
              tabindex="-1"
              :label="`Insert a row above row ${row + 1}`"
              @click="(emit('enter'), (rows = rows.toSpliced(row, 0, ['', ''])))"
            />
            <IconButton
              icon="close"
              tabindex="-1"
              :label="`Delete row ${row + 1}`"
              @click="(emit('enter'), (rows = rows.toSpliced(row, 1)))"
            />
          </template>
        </div>
      </div>
    </div>
  </div>
</template>

<style scoped>
.grid {
  overflow: hidden;
  border: 1px solid var(--line);
  border-radius: 5px;
}
.scroller {
  height: 310px;
  overflow: hidden scroll;
}
.row {
  display: grid;
  grid-template-columns: 40px 150px 146px 28px 28px;
  align-items: center;
  height: 28px;
  border-bottom: 1px solid var(--line);
}
.head {
  background: var(--raised);
  font-size: 12px;
  font-weight: 600;
}
.head span,
.number,
input {
  padding: 0 6px;
  text-align: right;
}
input {
  height: 27px;
  border: 0;
  border-left: 1px solid var(--line);
  background: none;
  color: inherit;
  font: inherit;
  font-variant-numeric: tabular-nums;
}
input:last-of-type {
  border-right: 1px solid var(--line);
}
input[aria-invalid='true'] {
  background: color-mix(in srgb, var(--danger) 18%, transparent);
}
.row:not(:hover, :focus-within) .icon-button {
  opacity: 0;
}
</style>
