<script setup lang="ts">
import { computed, ref } from 'vue'
import { concentrationUnit, dilutionChart, formatQuantity, zoneName } from '../../../../solver/index.ts'
import SelectField from '../../../ui/SelectField.vue'
import { useAnswers } from '../answers.ts'
import { useResults } from '../store.ts'
import CurveTab from './CurveTab.vue'

const CURVES = [
  { value: 'factor', label: 'Dilution' },
  { value: 'concentration', label: 'Concentration' },
] as const

const answers = useAnswers()
const shown = ref<'factor' | 'concentration'>('factor')
const zone = computed(() => answers.zone)
const results = useResults()
const model = computed(() => results.run?.model)
const unit = computed(() =>
  concentrationUnit(model.value?.substances.find(({ name }) => name === zone.value?.substance)),
)
</script>

<template>
  <CurveTab
    :charts="model && zone?.dilution.distance.length ? [dilutionChart(model, zone, shown)] : []"
    :problem="answers.problem"
    :empty="
      answers.busy
        ? 'Measuring the plume…'
        : 'Dilution needs a finished run in which a source releases a substance that has a threshold.'
    "
  >
    <template v-if="zone" #default>
      <SelectField
        :model-value="answers.zones.indexOf(zone)"
        name="Mixing zone"
        :options="answers.zones.map((each, value) => ({ value, label: zoneName(each) }))"
        @update:model-value="answers.showZone"
      />
      <SelectField v-model="shown" name="Curve" :options="CURVES" />
      <p class="hint">
        Dilution is from {{ formatQuantity(zone.dilution.reference, unit) }},
        {{ zone.dilution.referenceKind === 'effluent' ? 'in the effluent' : 'the peak at the source' }}.
      </p>
    </template>
  </CurveTab>
</template>
