<script setup lang="ts">
import { NSlider } from 'naive-ui'
import { computed } from 'vue'
import { limitRules } from '../../../../solver/index.ts'
import { useProject } from '../../../state/store.ts'
import ActionButton from '../../../ui/ActionButton.vue'
import CheckField from '../../../ui/CheckField.vue'
import FormRow from '../../../ui/FormRow.vue'
import PanelSection from '../../../ui/PanelSection.vue'
import { variesInTime } from '../data/frames.ts'
import type { Run } from '../data/run.ts'
import { drawProfile } from '../probing.ts'
import { limitedSubstance, OPACITY_OVER_IMAGE } from '../scene.ts'
import { settings } from '../settings.ts'
import { useResults } from '../store.ts'

const { run } = defineProps<{ run: Run }>()

const project = useProject()
const results = useResults()
const isMap = computed(() => run.model.mesh.kind === 'triangles')
const hasParticles = computed(() => run.model.transport.method === 'particles')
const still = computed(() => !variesInTime(results.choice.kind))
</script>

<template>
  <PanelSection v-if="isMap || hasParticles" title="Layers">
    <div class="checks">
      <template v-if="isMap">
        <CheckField v-model="settings.arrows" label="Velocity arrows" :disabled="still" />
        <CheckField v-model="settings.traces" label="Flow traces" :disabled="still" />
        <CheckField v-model="settings.contours" label="Contours" />
        <CheckField
          v-model="settings.threshold"
          label="Threshold outline"
          :disabled="!limitRules(limitedSubstance(run.model, results.choice)).length"
        />
        <CheckField v-model="settings.mesh" label="Mesh" />
        <CheckField v-if="project.draft?.background" v-model="settings.image" label="Background image" />
      </template>
      <CheckField
        v-if="hasParticles"
        v-model="settings.particles"
        label="Particles"
        :disabled="results.choice.kind !== 'concentration'"
      />
    </div>
    <FormRow v-if="isMap && project.draft?.background && settings.image" label="Opacity">
      <NSlider
        :value="settings.opacity ?? OPACITY_OVER_IMAGE"
        :min="0"
        :max="1"
        :step="0.05"
        :tooltip="false"
        aria-label="Opacity"
        @update:value="settings.opacity = $event"
      />
    </FormRow>
  </PanelSection>
  <PanelSection title="Look closer">
    <p class="hint">Click {{ isMap ? 'the map' : 'a profile' }} for the history of that point.</p>
    <div v-if="isMap" class="button-row">
      <ActionButton icon="line" @click="drawProfile">Draw a profile</ActionButton>
    </div>
  </PanelSection>
</template>

<style scoped>
.checks {
  display: grid;
  grid-template-columns: 1fr 1fr;
  gap: 6px 4px;
}
</style>
