<script setup lang="ts">
import { computed } from 'vue'
import { formatFixed, rangeOf, type Draft, type Layer } from '../../../solver/index.ts'
import { layersOf, setLayers } from '../editing/fields.ts'
import {
  convertFriction,
  DEFAULT_FRICTION,
  FRICTION_LAWS,
  frictionLaw,
  type FrictionLaw,
} from '../editing/friction.ts'
import FieldEditor from '../properties/FieldEditor.vue'
import TypicalFriction from '../properties/TypicalFriction.vue'
import { useProject } from '../../state/store.ts'
import FactList from '../../ui/FactList.vue'
import { notify } from '../../ui/notices.ts'
import PanelSection from '../../ui/PanelSection.vue'
import SelectField from '../../ui/SelectField.vue'

const project = useProject()
const law = computed(() => frictionLaw(project.draft!))
const LAWS = [
  { value: 'none', label: 'None' },
  ...Object.entries(FRICTION_LAWS).map(([value, { label }]) => ({ value, label })),
]

const levels = computed(
  () =>
    project.built?.bed &&
    rangeOf(project.built.bed)
      .map((level) => formatFixed(level, 2))
      .join(' to '),
)

/** The values are converted, so that the river stays as rough as it was. */
function chooseLaw(choice: string): void {
  if (choice === 'none') return project.edit('Remove the friction', (draft) => delete draft.friction)
  const [from, to] = [law.value ?? 'manning', choice as FrictionLaw]
  let whole = true
  function convert(layer: Layer): Layer {
    const given = typeof layer === 'number' ? layer : 'value' in layer ? layer.value : NaN
    const value = convertFriction(given, from, to)
    if (Number.isFinite(value)) return typeof layer === 'number' ? value : ({ ...layer, value } as Layer)
    whole = from === to && whole
    return layer
  }
  project.edit('Change the friction law', (draft) => {
    const layers = (draft.friction ? layersOf(draft, 'friction') : [DEFAULT_FRICTION]).map(convert)
    draft.friction = { [to]: 0 } as Draft['friction']
    setLayers(draft, 'friction', layers)
  })
  if (!whole)
    notify(
      `Some layers could not be converted, and are now read as ${FRICTION_LAWS[to].label}. Check them.`,
      'warning',
    )
}

function setEverywhere(value: number): void {
  project.edit('Change Friction', (draft) => {
    const layers = layersOf(draft, 'friction')
    setLayers(draft, 'friction', layers.toSpliced(0, typeof layers[0] === 'number' ? 1 : 0, value))
  })
}
</script>

<template>
  <PanelSection title="Bed">
    <FieldEditor
      field="bed"
      label="Flat, at"
      :placeholder="'file' in (project.draft!.mesh ?? {}) ? 'from the mesh file' : '0'"
    />
    <FactList v-if="levels" :facts="[['On the mesh', `${levels} m`]]" />
  </PanelSection>
  <PanelSection title="Friction">
    <SelectField label="Law" :model-value="law ?? 'none'" :options="LAWS" @update:model-value="chooseLaw" />
    <FieldEditor v-if="law" field="friction" label="Everywhere" placeholder="" />
  </PanelSection>
  <TypicalFriction @choose="setEverywhere" />
</template>
