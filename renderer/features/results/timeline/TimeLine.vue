<script setup lang="ts">
import { computed } from 'vue'
import { formatClock, formatDuration, formatTime } from '../../../../solver/index.ts'
import ToolButton from '../../../ui/ToolButton.vue'
import type { Run } from '../data/run.ts'
import { settings } from '../settings.ts'
import { useResults } from '../store.ts'
import SelectField from '../../../ui/SelectField.vue'
import { useTimelineKeys } from './keys.ts'
import { SPEEDS, usePlayback } from './playback.ts'

const { run } = defineProps<{ run: Run }>()

const results = useResults()
const playback = usePlayback()
const { playing, standstill, toggle, goTo } = playback
useTimelineKeys(playback)

const last = computed(() => run.model.frameTimes.length - 1)
const speeds = SPEEDS.map((value) => ({ value, label: `${value}×` }))
const along = (frame: number): string =>
  frame === last.value ? '100%' : `calc(7px + (100% - 14px) * ${frame / last.value})`
/** Room for the longest of the times, so that the slider keeps its length as they go by. */
const clockWidth = computed(() => {
  const { frameTimes, duration, startDate } = run.model
  const longest = frameTimes.reduce((most, time) => Math.max(most, formatDuration(time).length), 0)
  const under = startDate ? formatClock(startDate, 1).length : formatDuration(duration).length + 3
  return `${Math.max(1.05 * longest, 0.8 * under)}ch`
})

function scrub(event: Event): void {
  const slider = event.target as HTMLInputElement
  goTo(slider.valueAsNumber)
  slider.valueAsNumber = results.frame
}
</script>

<template>
  <div class="timeline" role="group" aria-label="Timeline">
    <ToolButton glyph="first" label="First frame (Home)" @click="goTo(0)" />
    <ToolButton glyph="left" label="Previous frame (←)" @click="goTo(results.frame - 1)" />
    <ToolButton
      :glyph="playing ? 'pause' : 'play'"
      :label="playing ? 'Pause (Space)' : 'Play (Space)'"
      :active="!standstill"
      :disabled="!!standstill"
      @click="toggle"
    />
    <ToolButton glyph="next" label="Next frame (→)" @click="goTo(results.frame + 1)" />
    <ToolButton glyph="last" label="Last frame (End)" @click="goTo(last)" />
    <span v-if="standstill" class="hint still" role="status">{{ standstill }}</span>
    <input
      type="range"
      data-timeline
      aria-label="Time"
      :aria-valuetext="formatTime(results.time, run.model.startDate)"
      min="0"
      :max="last"
      :value="results.frame"
      :style="{ '--shown': along(results.frame), '--computed': along(run.times.length - 1) }"
      @input="scrub"
    />
    <div class="clock" :style="{ minWidth: clockWidth }">
      <strong data-test="time">{{ formatDuration(results.time) }}</strong>
      <span v-if="run.model.startDate" data-test="clock">{{
        formatClock(run.model.startDate, results.time)
      }}</span>
      <span v-else>of {{ formatDuration(run.model.duration) }}</span>
    </div>
    <SelectField v-model="settings.speed" class="speed" name="Playing speed" :options="speeds" />
    <slot />
  </div>
</template>

<style scoped>
.timeline {
  display: flex;
  flex: none;
  align-items: center;
  gap: 1px;
  height: 42px;
  padding: 0 8px;
}
input {
  flex: 1;
  min-width: 60px;
  height: 24px;
  margin: 0 10px;
  appearance: none;
  background: none;
  cursor: pointer;
}
input::-webkit-slider-runnable-track {
  height: 4px;
  border-radius: 2px;
  background: linear-gradient(
    to right,
    var(--accent) var(--shown),
    color-mix(in srgb, var(--muted) 45%, transparent) var(--shown) var(--computed),
    color-mix(in srgb, var(--muted) 14%, transparent) var(--computed)
  );
}
input::-webkit-slider-thumb {
  width: 14px;
  height: 14px;
  margin-top: -5px;
  appearance: none;
  border-radius: 50%;
  background: var(--accent);
  box-shadow: 0 0 0 2px var(--panel);
}
input::-moz-range-track {
  background: var(--line);
}
.still {
  flex: none;
  margin-left: 8px;
}
.clock {
  display: flex;
  flex-direction: column;
  flex: none;
  line-height: 1.2;
  font-variant-numeric: tabular-nums;
  white-space: nowrap;
}
.clock span {
  color: var(--muted);
  font-size: 11px;
}
.speed {
  flex: none;
  width: 76px;
  margin: 0 4px 0 8px;
}
</style>
