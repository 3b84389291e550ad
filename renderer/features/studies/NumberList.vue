<!-- Some numbers on one line, typed in the unit that is shown. -->
<script setup lang="ts">
import { computed } from 'vue'
import { shownUnit } from '../../../solver/index.ts'
import { exactText, parseNumberList } from '../../ui/numbers.ts'
import TextField from '../../ui/TextField.vue'

const { unit } = defineProps<{ unit: string }>()
const values = defineModel<number[]>({ required: true })

const shown = computed(() => shownUnit(unit))
const parse = (text: string): ReturnType<typeof parseNumberList> =>
  parseNumberList(text.replace(/,\s+/g, ';'))

function check(text: string): string | undefined {
  const typed = parse(text)
  if ('error' in typed) return typed.error.replace('on its own line', 'after a semicolon')
  if (typed.values.length === 0) return 'Enter some numbers, as in 10; 20; 50.'
  return new Set(typed.values).size < typed.values.length ? 'A value is given twice.' : undefined
}

function take(text: string): void {
  const typed = parse(text)
  if ('values' in typed)
    values.value = typed.values.map((value) => Number(exactText(shown.value.store(value))))
}
</script>

<template>
  <TextField
    :model-value="values.map((value) => Number(shown.show(value).toPrecision(9))).join('; ')"
    :unit="shown.symbol"
    :check
    @update:model-value="take"
  />
</template>
