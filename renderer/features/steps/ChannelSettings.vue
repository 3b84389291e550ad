<script setup lang="ts">
import { computed } from 'vue'
import { shownUnit, unitHeading } from '../../../solver/index.ts'
import type { MeshInput } from '../../state/entity-types.ts'
import { keyBinder } from '../../ui/bind.ts'
import NumberField from '../../ui/NumberField.vue'
import { convertedText, parseNumberList } from '../../ui/numbers.ts'
import PanelSection from '../../ui/PanelSection.vue'
import SelectField from '../../ui/SelectField.vue'
import TextField from '../../ui/TextField.vue'
import ProfileField from './ProfileField.vue'

type Channel = Extract<MeshInput, { line: unknown }>

const mesh = defineModel<Channel>({ required: true })
const line = computed(() => mesh.value.line)
const width = computed(() => line.value.width ?? mesh.value.width)
const setLine = (next: Channel['line']): void => void (mesh.value = { line: { width: width.value, ...next } })
const even = keyBinder(() => line.value as Extract<Channel['line'], { cells: number }>, setLine)

function chooseSpacing(spacing: string): void {
  const now = line.value
  if ('faces' in now && spacing === 'even')
    setLine({ from: now.faces[0], to: now.faces.at(-1)!, cells: now.faces.length - 1 })
  if ('cells' in now && spacing === 'listed')
    setLine({
      faces: Array.from(
        { length: now.cells + 1 },
        (_, i) => now.from + (i * (now.to - now.from)) / now.cells,
      ),
    })
}

const faceText = (x: number): string => convertedText(x, shownUnit('m').show(x))

function checkFaces(text: string): string | undefined {
  const list = parseNumberList(text)
  return 'error' in list ? list.error : list.values.length < 2 ? 'Enter at least two positions.' : undefined
}

function takeFaces(text: string): void {
  const list = parseNumberList(text)
  const before = 'faces' in line.value ? line.value.faces : []
  const kept = new Map(before.map((x) => [Number(faceText(x)), x]))
  if ('values' in list) setLine({ faces: list.values.map((x) => kept.get(x) ?? shownUnit('m').store(x)) })
}
</script>

<template>
  <PanelSection title="1D channel">
    <SelectField
      label="Cells"
      :model-value="'faces' in line ? 'listed' : 'even'"
      :options="[
        { value: 'even', label: 'Of equal length' },
        { value: 'listed', label: 'Between listed faces' },
      ]"
      @update:model-value="chooseSpacing"
    />
    <TextField
      v-if="'faces' in line"
      :label="unitHeading('Faces, x', 'm')"
      multiline
      hint="One on each line, rising. A column from a spreadsheet can be pasted."
      :model-value="line.faces.map(faceText).join('\n')"
      :check="checkFaces"
      @update:model-value="takeFaces"
    />
    <template v-else>
      <NumberField v-bind="even('from')" label="From x" unit="m" />
      <NumberField v-bind="even('to')" label="To x" unit="m" />
      <NumberField v-bind="even('cells')" label="Number of cells" integer :min="1" />
    </template>
    <ProfileField
      label="Width"
      unit="m"
      :fallback="1"
      :rule="{ above: 0 }"
      :model-value="width"
      @update:model-value="setLine({ ...line, width: $event })"
    />
  </PanelSection>
</template>
