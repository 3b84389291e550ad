<!-- The Report step's panel. Its choices are part of the case, so the command line makes the same report. -->
<script setup lang="ts">
import { NTag } from 'naive-ui'
import { computed } from 'vue'
import { formatDuration, REPORT_PARTS, reportSettings, type ReportSettings } from '../../../solver/index.ts'
import { api } from '../../host/api.ts'
import { useProject } from '../../state/store.ts'
import { saveAs, type FileKind } from '../../ui/save.ts'
import { useResults } from '../results/store.ts'
import ActionButton from '../../ui/ActionButton.vue'
import CheckField from '../../ui/CheckField.vue'
import PanelSection from '../../ui/PanelSection.vue'
import ProblemNote from '../../ui/ProblemNote.vue'
import TextField from '../../ui/TextField.vue'

type Part = (typeof REPORT_PARTS)[number]

const PART_NAMES: Record<Part, string> = {
  findings: 'Findings',
  site: 'Site map',
  mesh: 'Mesh',
  bed: 'Bed and friction',
  boundaries: 'Boundaries, sources',
  method: 'Method',
  maps: 'Maps',
  curves: 'Curves',
  scenarios: 'Scenarios',
  observations: 'Observations',
  budgets: 'Budgets',
  warnings: 'Warnings',
  limits: 'Limits of the model',
}
const PDF = { name: 'PDF report', extension: 'pdf' }
const WORD = { name: 'Word report', extension: 'docx' }

const project = useProject()
const results = useResults()
const report = computed(() => project.draft?.report ?? {})
const parts = computed(() => report.value.parts ?? REPORT_PARTS)
const times = computed(() => report.value.times ?? [])
const withThisTime = computed(() => [...new Set([...times.value, results.time])].sort((a, b) => a - b))
const isFinished = computed(() => project.scenario?.results === 'complete')

const allows = (changes: ReportSettings): boolean => reportSettings.safeParse(changes).success
const fits = (key: 'title' | 'author' | 'notes') => (text: string) =>
  allows({ [key]: text }) ? undefined : 'This is too long.'

function change(changes: ReportSettings): void {
  project.edit('Change the report', (draft) => void (draft.report = { ...draft.report, ...changes }))
}

function include(part: Part, included: boolean | undefined): void {
  const next = REPORT_PARTS.filter((each) => (each === part ? included : parts.value.includes(each)))
  change({ parts: next.length === REPORT_PARTS.length ? undefined : next })
}

const substances = computed(() => (project.draft?.substances ?? []).map(({ name }) => name))

function detail(name: string, included: boolean | undefined): void {
  const next = substances.value.filter((each) =>
    each === name ? included : report.value.substances?.includes(each),
  )
  change({ substances: next.length ? next : undefined })
}

function dropTime(time: number): void {
  const rest = times.value.filter((each) => each !== time)
  change({ times: rest.length ? rest : undefined })
}

const save = (kind: FileKind): Promise<void> =>
  saveAs(report.value.title ?? project.draft!.name, kind, async (path) => {
    await project.written()
    return api.report(project.scenario!.id, path, report.value)
  })
</script>

<template>
  <div>
    <PanelSection title="First page">
      <TextField
        label="Title"
        :model-value="report.title"
        :placeholder="project.draft?.name"
        :check="fits('title')"
        @update:model-value="change({ title: $event || undefined })"
      />
      <TextField
        label="Author"
        :model-value="report.author"
        :check="fits('author')"
        @update:model-value="change({ author: $event || undefined })"
      />
      <TextField
        label="Notes"
        multiline
        :model-value="report.notes"
        :check="fits('notes')"
        @update:model-value="change({ notes: $event || undefined })"
      />
    </PanelSection>
    <PanelSection title="Parts">
      <div class="parts">
        <CheckField
          v-for="part in REPORT_PARTS"
          :key="part"
          :label="PART_NAMES[part]"
          :model-value="parts.includes(part)"
          @update:model-value="include(part, $event)"
        />
      </div>
    </PanelSection>
    <PanelSection v-if="substances.length > 1" title="Substances in detail">
      <p v-if="!report.substances" class="hint">
        Chosen for you: those nearest to their limits. An annex has all.
      </p>
      <div class="parts">
        <CheckField
          v-for="name in substances"
          :key="name"
          :label="name"
          :model-value="report.substances?.includes(name) ?? false"
          @update:model-value="detail(name, $event)"
        />
      </div>
    </PanelSection>
    <PanelSection v-if="parts.includes('maps')" title="Times of the maps">
      <div v-if="times.length" class="button-row">
        <NTag v-for="time in times" :key="time" size="small" closable @close="dropTime(time)">{{
          formatDuration(time)
        }}</NTag>
      </div>
      <p v-else class="hint">Chosen for you. To choose your own, move the timeline and add its time.</p>
      <div v-if="results.run" class="button-row">
        <ActionButton
          icon="add"
          :disabled="times.includes(results.time) || !allows({ times: withThisTime })"
          @click="change({ times: withThisTime })"
        >
          Add {{ formatDuration(results.time) }}
        </ActionButton>
      </div>
    </PanelSection>
    <PanelSection class="save">
      <ProblemNote v-if="!isFinished" kind="info" :problem="{ cause: 'A report needs a finished run.' }" />
      <ProblemNote
        v-else-if="project.scenario?.outOfDate"
        kind="warning"
        :problem="{
          cause: 'The inputs have changed since the run.',
          remedy: 'Run it again, or the report will say so.',
        }"
      />
      <div class="button-row">
        <ActionButton primary icon="file" :disabled="!isFinished" @click="save(PDF)"
          >Save as PDF…</ActionButton
        >
        <ActionButton icon="file" :disabled="!isFinished" @click="save(WORD)">Save as Word…</ActionButton>
      </div>
    </PanelSection>
  </div>
</template>

<style scoped>
.parts {
  display: grid;
  grid-template-columns: auto auto;
  gap: 4px;
}
.save {
  position: sticky;
  bottom: 0;
  border-bottom: 0;
  background: var(--panel);
}
</style>
