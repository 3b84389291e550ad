<script setup lang="ts">
import { computed } from 'vue'
import { addBoundary, drawBoundary, type Direction } from '../editing/adding.ts'
import { isChannel } from '../editing/items.ts'
import { useEditing } from '../editing/store.ts'
import { useProject } from '../../state/store.ts'
import ActionButton from '../../ui/ActionButton.vue'
import FormRow from '../../ui/FormRow.vue'
import PanelSection from '../../ui/PanelSection.vue'
import InitialState from './InitialState.vue'
import WeatherSettings from './WeatherSettings.vue'

const [project, editing] = [useProject(), useEditing()]
const DIRECTIONS: Direction[] = ['Inflow', 'Outflow']
const oneD = computed(() => isChannel(project.draft!))
const unused = computed(() =>
  (project.built?.namedLines ?? []).filter(
    ({ name }) => !project.draft!.boundaries?.some(({ on }) => on === name),
  ),
)
</script>

<template>
  <PanelSection title="Open boundaries">
    <div v-if="!oneD" class="button-grid">
      <ActionButton
        v-for="direction in DIRECTIONS"
        :key="direction"
        icon="add"
        :disabled="!project.built?.mesh"
        @click="drawBoundary(direction)"
      >
        Add an {{ direction.toLowerCase() }}
      </ActionButton>
    </div>
    <p class="hint">
      {{
        !project.built?.mesh
          ? 'Make a mesh first.'
          : oneD
            ? 'An end with no boundary is a wall.'
            : 'Each is made with two clicks on the outline. The rest of the outline is a wall.'
      }}
      {{ unused.length > 0 && !oneD ? 'Or use one of the mesh’s named lines:' : '' }}
    </p>
    <FormRow v-for="{ name } in unused" :key="name" :label="name">
      <ActionButton
        v-for="direction in DIRECTIONS"
        :key="direction"
        style="flex: 1"
        :aria-label="`${direction} on ${name}`"
        @click="
          editing.add(`Add an ${direction.toLowerCase()}`, (draft) => addBoundary(draft, direction, name))
        "
      >
        {{ direction }}
      </ActionButton>
    </FormRow>
  </PanelSection>
  <InitialState />
  <WeatherSettings />
</template>
