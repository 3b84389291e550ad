<!-- The map or the profiles as a picture, or as an animation of every frame. -->
<script setup lang="ts">
import { NProgress } from 'naive-ui'
import { computed, ref } from 'vue'
import { formatDuration } from '../../../../solver/index.ts'
import { api } from '../../../host/api.ts'
import { useMap } from '../../../map/store.ts'
import { useProject } from '../../../state/store.ts'
import { FRAMES_A_SECOND } from '../timeline/playback.ts'
import ActionButton from '../../../ui/ActionButton.vue'
import NumberField from '../../../ui/NumberField.vue'
import PanelSection from '../../../ui/PanelSection.vue'
import SelectField from '../../../ui/SelectField.vue'
import { useBackward } from '../backward.ts'
import { scenarioLabel } from '../beside.ts'
import type { Run } from '../data/run.ts'
import { choiceTitle } from '../scene.ts'
import { useResults } from '../store.ts'
import { FILMS, startFilm, type Film } from './film.ts'
import { mapMoves, openEasel } from './pictures.ts'
import { PNG, saveAs, writePng } from '../../../ui/save.ts'
import { kindOptions } from './subjects.ts'

const { run } = defineProps<{ run: Run }>()

/** A video is at least this many pixels wide. A GIF keeps the window's size, since it grows so fast. */
const VIDEO_WIDTH = 1280
const project = useProject()
const results = useResults()
const backward = useBackward()
const map = useMap()
const extension = ref('mp4')
const rate = ref(FRAMES_A_SECOND)
const done = ref<number | null>(null)

const title = computed(() =>
  map.showsResults
    ? `${scenarioLabel(project.scenario!)} - ${backward.colouring?.title ?? choiceTitle(run.model, results.choice)}`
    : `${project.draft?.name} - ${(run.model.mesh.kind === 'triangles' && map.scene.legend?.title) || 'Model'}`,
)
const moves = computed(mapMoves)

function savePicture(): Promise<void> {
  const { frame } = results
  return saveAs(title.value, PNG, async (path) => {
    const easel = await openEasel(run, 2)
    await easel.paint(frame).finally(easel.close)
    await writePng(path, easel.canvas)
  })
}

async function record(path: string, signal: AbortSignal): Promise<null | void> {
  const [{ times }, format, pace] = [run, extension.value, rate.value]
  const easel = await openEasel(run, format === 'gif' ? 1 : Math.max(1, VIDEO_WIDTH / map.size[0]))
  let film: Film | undefined
  try {
    for (let frame = 0; frame < times.length; frame++) {
      done.value = frame / times.length
      await easel.paint(frame)
      film ??= await startFilm(easel.canvas, pace, format)
      await film.add()
      // Lets the window draw, and hear Cancel.
      await new Promise((resolve) => setTimeout(resolve))
      if (signal.aborted) return null
    }
    const bytes = await film!.finish()
    film = undefined
    await api.writeFile(path, bytes)
  } finally {
    await film?.abandon()
    easel.close()
    done.value = null
  }
}

function saveAnimation(): Promise<void> {
  const stop = new AbortController()
  const kind = FILMS.find((each) => each.extension === extension.value)!
  return saveAs(
    title.value,
    kind,
    (path) => record(path, stop.signal),
    () => stop.abort(),
  )
}
</script>

<template>
  <PanelSection title="Picture">
    <p class="hint">
      {{
        run.model.mesh.kind === 'channel'
          ? 'The profiles as they are now.'
          : 'The map as it is now, with its legend and scale.'
      }}
      Each chart has its own buttons for PNG and CSV.
    </p>
    <div class="button-row"><ActionButton icon="image" @click="savePicture">Save as PNG…</ActionButton></div>
  </PanelSection>
  <PanelSection title="Animation">
    <SelectField v-model="extension" label="As" name="Animation format" :options="kindOptions(FILMS)" />
    <NumberField
      v-model="rate"
      label="Pace"
      unit="frames/s"
      :min="1"
      :max="50"
      :hint="
        moves
          ? `${run.times.length} frames, lasting ${formatDuration(run.times.length / rate)}.`
          : 'First show a quantity that changes with time.'
      "
    />
    <NProgress v-if="done !== null" type="line" :percentage="Math.round(100 * done)" />
    <div v-else class="button-row">
      <ActionButton icon="run" :disabled="!moves" @click="saveAnimation">Save the animation…</ActionButton>
    </div>
  </PanelSection>
</template>
