<!-- What the chosen study found, in place of the map. -->
<script setup lang="ts">
import { computed } from 'vue'
import { shownMessage, studyCharts, studyFindings, studyTables } from '../../../solver/index.ts'
import ChartCard from '../../charts/ChartCard.vue'
import { api } from '../../host/api.ts'
import { useProject } from '../../state/store.ts'
import ActionButton from '../../ui/ActionButton.vue'
import { CSV, saveAs } from '../../ui/save.ts'
import { useStudies } from './store.ts'

const GEOTIFF = { name: 'GeoTIFF', extension: 'tif' }
const MOST_NOTES = 20

const [project, studies] = [useProject(), useStudies()]
const outcome = computed(() => (studies.outcome?.runs.length ? studies.outcome : null))
const charts = computed(() => studyCharts(outcome.value!))
const notes = computed(() => {
  const { runs, warnings } = outcome.value!
  const failures = runs
    .filter(({ failure }) => failure)
    .map(({ scenario, failure }) => `"${scenario}" failed: ${failure}`)
  return [...failures.slice(0, MOST_NOTES), ...warnings.slice(0, MOST_NOTES)].map((text) =>
    shownMessage(text),
  )
})
const governing = computed(() =>
  project.info!.scenarios.find(({ draft }) => draft.name === outcome.value!.governing[0]?.scenario),
)
const maps = computed(() => (project.built?.mesh?.kind === 'triangles' ? outcome.value!.chances : []))

function showGoverning(): void {
  project.scenarioId = governing.value!.id
  project.step = 'results'
}

function showMap(substance: string): void {
  project.scenarioId = studies.base!.id
  studies.mapped = substance
}

const save = (chances: boolean): Promise<void> =>
  saveAs(outcome.value!.study.name, chances ? GEOTIFF : CSV, (path) =>
    api.exportStudy(studies.stored!.id, path, chances),
  )
</script>

<template>
  <div v-if="outcome && studies.scene" class="map-banner button-row back">
    <ActionButton icon="left" @click="studies.mapped = null">Back to the tables</ActionButton>
    <ActionButton @click="save(true)">Save as GeoTIFF…</ActionButton>
  </div>
  <article v-else-if="outcome" class="study" aria-label="What the study found">
    <h2>{{ outcome.study.name }}</h2>
    <p v-for="sentence in studyFindings(outcome)" :key="sentence">{{ sentence }}</p>
    <div class="button-row">
      <ActionButton
        v-if="outcome.calibration"
        primary
        :disabled="outcome.calibration.adopted"
        @click="studies.adopt"
        >{{ outcome.calibration.adopted ? 'Adopted' : 'Adopt these values' }}</ActionButton
      >
      <ActionButton v-if="governing" @click="showGoverning">Show the governing case</ActionButton>
      <ActionButton v-for="{ substance } in maps" :key="substance" icon="zone" @click="showMap(substance)"
        >Map the chance for {{ substance }}</ActionButton
      >
      <ActionButton icon="table" @click="save(false)">Save every run as CSV…</ActionButton>
    </div>
    <div v-if="charts.length > 0" class="charts">
      <section v-for="(chart, i) in charts" :key="i">
        <h3>{{ chart.title }}</h3>
        <ChartCard :chart />
      </section>
    </div>
    <section v-for="{ title, headings, rows, marked } in studyTables(outcome)" :key="title">
      <h3>{{ title }}</h3>
      <table :aria-label="title">
        <thead>
          <tr>
            <th v-for="(heading, c) in headings" :key="c">{{ heading }}</th>
          </tr>
        </thead>
        <tbody>
          <tr v-for="(row, r) in rows" :key="r" :class="{ marked: r === marked }">
            <td v-for="(cell, c) in row" :key="c">{{ cell }}</td>
          </tr>
        </tbody>
      </table>
    </section>
    <section v-if="notes.length > 0">
      <h3>Warnings</h3>
      <p v-for="note in notes" :key="note" class="hint">{{ note }}</p>
    </section>
  </article>
</template>

<style scoped>
.study {
  position: absolute;
  inset: 0;
  z-index: 5;
  display: grid;
  grid-auto-rows: max-content;
  grid-template-columns: minmax(0, 1fr);
  gap: 10px;
  padding: 16px 20px;
  overflow: auto;
  background: var(--panel);
}
.back {
  pointer-events: auto;
}
h2,
h3,
p {
  margin: 0;
}
h2 {
  font-size: 17px;
}
h3 {
  margin: 8px 0 4px;
  font-size: 13px;
}
.charts {
  display: grid;
  grid-template-columns: repeat(auto-fit, minmax(360px, 1fr));
  gap: 0 16px;
}
.charts figure {
  height: 250px;
}
table {
  width: 100%;
  border-collapse: collapse;
  font-variant-numeric: tabular-nums;
}
th,
td {
  padding: 3px 8px;
  border-bottom: 1px solid var(--line);
  text-align: right;
}
th {
  color: var(--muted);
  font-weight: 500;
  vertical-align: bottom;
}
th:first-child,
td:first-child {
  text-align: left;
}
.marked {
  background: color-mix(in srgb, var(--accent) 12%, var(--panel));
  font-weight: 600;
}
</style>
