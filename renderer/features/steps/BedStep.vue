<script lang="ts">
/** Each law's own layers, and what they were last converted to. */
const setAside = createShelf<{ layers: Draft['friction']; became: Draft['friction'] }>()
const lastUsed = createShelf<Draft['friction']>()
</script>

<script setup lang="ts">
import { computed } from 'vue'
import { formatFixed, formatRange, valueRange, type Draft, type Layer } from '../../../solver/index.ts'
import { layersOf, setLayers } from '../editing/fields.ts'
import {
  convertFriction,
  DEFAULT_FRICTION,
  FRICTION_LAWS,
  frictionLaw,
  type FrictionLaw,
} from '../editing/friction.ts'
import { createShelf } from '../editing/set-aside.ts'
import { sameValue } from '../../state/same-value.ts'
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

const levels = computed(() => {
  const range = project.built?.bed && valueRange(project.built.bed)
  return range && formatRange(range, 'm', (level) => formatFixed(level, 2))
})

function removeFriction(): void {
  const draft = project.draft!
  if (!draft.friction) return
  lastUsed.put(draft.friction)
  project.edit('Remove the friction', (next) => delete next.friction)
  if (layersOf(draft, 'friction').some((layer) => typeof layer !== 'number'))
    notify(
      'The friction’s zones and files are set aside. Until the project is closed, they return with a law.',
    )
}

/** The values are converted, so that the river stays as rough as it was. */
function chooseLaw(choice: string): void {
  const before = project.draft!.friction ?? lastUsed.get()
  if (choice === 'none') return removeFriction()
  const [from, to] = [
    frictionLaw({ ...project.draft!, friction: before }) ?? 'manning',
    choice as FrictionLaw,
  ]
  const earlier = setAside.get(to)
  if (earlier && sameValue(earlier.became, before))
    return project.edit('Change the friction law', (draft) => void (draft.friction = earlier.layers))
  let whole = true
  function convert(layer: Layer): Layer {
    const given = typeof layer === 'number' ? layer : 'value' in layer ? layer.value : NaN
    const value = convertFriction(given, from, to)
    if (Number.isFinite(value)) return typeof layer === 'number' ? value : ({ ...layer, value } as Layer)
    whole = from === to && whole
    return layer
  }
  project.edit('Change the friction law', (draft) => {
    draft.friction = before
    const layers = (draft.friction ? layersOf(draft, 'friction') : [DEFAULT_FRICTION]).map(convert)
    draft.friction = { [to]: 0 } as Draft['friction']
    setLayers(draft, 'friction', layers)
  })
  setAside.put({ layers: before, became: project.draft!.friction }, from)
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
    <FactList v-if="levels" :facts="[['On the mesh', levels]]" />
  </PanelSection>
  <PanelSection title="Friction">
    <SelectField label="Law" :model-value="law ?? 'none'" :options="LAWS" @update:model-value="chooseLaw" />
    <FieldEditor v-if="law" field="friction" label="Everywhere" placeholder="" />
  </PanelSection>
  <TypicalFriction @choose="setEverywhere" />
</template>
