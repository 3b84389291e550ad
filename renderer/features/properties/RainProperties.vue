<script setup lang="ts">
import type { Point } from '../../../solver/index.ts'
import type { Items } from '../../state/entity-types.ts'
import { useProject } from '../../state/store.ts'
import ActionButton from '../../ui/ActionButton.vue'
import { keyBinder } from '../../ui/bind.ts'
import PanelSection from '../../ui/PanelSection.vue'
import { alongChannel } from '../editing/adding.ts'
import { isChannel } from '../editing/items.ts'
import ConcentrationFields from './ConcentrationFields.vue'
import SeriesField from './SeriesField.vue'

const rain = defineModel<Items['rain']>({ required: true })
const project = useProject()
const key = keyBinder(
  () => rain.value,
  (next) => (rain.value = next),
)

function limit(): void {
  const finish = (ring: Point[]): void => void (rain.value = { ...rain.value, in: ring })
  if (isChannel(project.draft!))
    rain.value = { ...rain.value, in: { x: [alongChannel(0), alongChannel(0.5)] } }
  else project.tool = { takes: 'polygon', prompt: 'Click round the area that it falls on.', finish }
}
</script>

<template>
  <PanelSection title="Rain">
    <SeriesField v-bind="key('intensity')" label="Intensity" quantity="intensity" />
    <p class="hint">A negative intensity evaporates, and leaves substances behind.</p>
    <ActionButton v-if="rain.in" @click="rain = { ...rain, in: undefined }"
      >Let it fall everywhere</ActionButton
    >
    <ActionButton v-else icon="draw" @click="limit">Limit it to a zone</ActionButton>
  </PanelSection>
  <ConcentrationFields v-bind="key('concentration')" title="In its water" placeholder="0" />
  <slot />
</template>
