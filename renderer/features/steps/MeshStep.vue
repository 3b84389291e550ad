<script setup lang="ts">
import { computed } from 'vue'
import {
  formatFixed,
  formatNumber,
  formatQuantity,
  formatRange,
  mapGrid,
  meshQuality,
} from '../../../solver/index.ts'
import { drawBanks, drawCentreline, drawOutline } from '../editing/adding.ts'
import { reportLosses } from '../editing/losses.ts'
import CrsField from '../editing/CrsField.vue'
import type { MeshInput } from '../../state/entity-types.ts'
import FileRow from '../import/FileRow.vue'
import { importFor } from '../import/importing.ts'
import {
  BACKGROUND_PURPOSE,
  fieldPurposes,
  MESH_PURPOSE,
  OUTLINE_PURPOSE,
  RIVER_PURPOSE,
} from '../import/purposes.ts'
import { useMap } from '../../map/store.ts'
import { useProject } from '../../state/store.ts'
import ActionButton from '../../ui/ActionButton.vue'
import FactList from '../../ui/FactList.vue'
import IconButton from '../../ui/IconButton.vue'
import MenuButton from '../../ui/MenuButton.vue'
import PanelSection from '../../ui/PanelSection.vue'
import ChoiceCard from './ChoiceCard.vue'
import { draftKeys } from './draft-keys.ts'
import MeshSettings from './MeshSettings.vue'

const [project, map] = [useProject(), useMap()]
const draft = computed(() => project.draft!)
const key = draftKeys('Change the site')

function setMesh(mesh: MeshInput): void {
  const before = draft.value
  project.edit('Change the mesh', (d) => void (d.mesh = mesh))
  reportLosses(before, draft.value, 'Replacing the mesh')
}

const WAYS = [
  {
    icon: 'water',
    label: 'Draw a river’s banks',
    text: 'Best for spills and outfalls: long, narrow cells follow the flow.',
    run: drawBanks,
  },
  {
    icon: 'line',
    label: 'Draw a river’s centreline',
    text: 'The same cells, for a river of one width',
    run: drawCentreline,
  },
  {
    icon: 'import',
    label: 'Import banks or a centreline',
    text: 'GeoJSON, shapefile, DXF, CSV',
    run: () => importFor([RIVER_PURPOSE]),
  },
  {
    icon: 'draw',
    label: 'Draw an outline',
    text: 'Even triangles, for flood plains, islands and junctions',
    run: drawOutline,
  },
  {
    icon: 'import',
    label: 'Import an outline or a mesh',
    text: 'GeoJSON, shapefile, DXF, CSV; Gmsh, 2DM, SELAFIN',
    run: () => importFor([MESH_PURPOSE, OUTLINE_PURPOSE]),
  },
  {
    icon: 'mesh',
    label: 'Rectangle',
    text: 'A flume or a straight reach',
    run: () => setMesh({ rectangle: { length: 1000, width: 100, nx: 100, ny: 10 } }),
  },
  {
    icon: 'line',
    label: '1D channel',
    text: 'Profiles along x, in place of a map',
    run: () => setMesh({ line: { from: 0, to: 1000, cells: 200 } }),
  },
] as const

const mesh = computed(() => project.built?.mesh)
const quality = computed(() => mesh.value && meshQuality(mesh.value))
const facts = computed((): [string, string][] => {
  const { nodes, triangles, area, minAngle, edge } = quality.value!
  const sizes = formatRange(edge, 'm')
  if (minAngle === null)
    return [
      ['Cells', formatFixed(nodes, 0)],
      ['Cell lengths', sizes],
    ]
  return [
    ['Nodes', formatFixed(nodes, 0)],
    ['Triangles', formatFixed(triangles, 0)],
    ['Area', formatQuantity(area, 'm²')],
    ['Sides', sizes],
    ['Smallest angle', `${formatNumber(minAngle)}°`],
  ]
})
</script>

<template>
  <template v-if="!draft.mesh">
    <PanelSection v-if="draft.bed === undefined" title="If you have a survey, start with it">
      <ChoiceCard
        icon="terrain"
        title="Import terrain"
        text="GeoTIFF, ASCII grid, soundings, cross-sections"
        @click="importFor(fieldPurposes(draft, 'bed').slice(0, 1))"
      />
    </PanelSection>
    <PanelSection title="Make a mesh">
      <ChoiceCard
        v-for="way in WAYS"
        :key="way.label"
        :icon="way.icon"
        :title="way.label"
        :text="way.text"
        @click="way.run"
      />
    </PanelSection>
  </template>
  <template v-else>
    <MeshSettings :model-value="draft.mesh" @update:model-value="setMesh" />
    <PanelSection title="The mesh">
      <template #actions>
        <IconButton
          v-if="quality?.worstAt"
          icon="locate"
          label="Show the smallest angle"
          @click="map.focusOn(quality.worstAt)"
        />
      </template>
      <FactList v-if="quality" :facts="facts" />
      <p v-else class="hint">
        {{ project.building ? 'Meshing…' : 'There is no mesh until its errors are mended.' }}
      </p>
      <p v-if="mesh?.kind === 'triangles'" class="hint">
        Choose “Quality” at the top of the map to see the cells that limit the time step.
      </p>
      <MenuButton :entries="[...WAYS]"><ActionButton>Replace the mesh…</ActionButton></MenuButton>
    </PanelSection>
  </template>
  <PanelSection v-if="mesh?.kind !== 'channel'" title="Site">
    <CrsField v-bind="key('crs')" :placeholder="project.built?.crs ?? 'none: a local grid'" />
    <CrsField
      v-if="draft.units === 'us' && project.built?.crs"
      v-bind="key('sourceCrs')"
      label="Positions in"
      :placeholder="mapGrid().name"
      hint="A State Plane system in feet, in which you read, type and export positions."
    />
    <FileRow v-if="draft.background" v-bind="key('background')" :model-value="draft.background" holds="image">
      <IconButton
        icon="close"
        label="Remove the background image"
        @click="project.edit('Remove the background', (d) => delete d.background)"
      />
    </FileRow>
    <ActionButton v-else icon="image" @click="importFor([BACKGROUND_PURPOSE])"
      >Background image…</ActionButton
    >
  </PanelSection>
</template>
