<!-- Names and values, under an optional heading. -->
<script setup lang="ts">
import type { Figures } from './curves/figures.ts'

export interface Verdict {
  text: string
  tone: 'good' | 'danger' | 'warning'
}

defineProps<{ heading?: string; verdict?: Verdict; figures: Figures }>()
</script>

<template>
  <div class="figures" role="group" :aria-label="heading">
    <div v-if="heading" class="heading">
      <h4>{{ heading }}</h4>
      <span v-if="verdict" class="verdict" :style="{ color: `var(--${verdict.tone})` }">{{
        verdict.text
      }}</span>
    </div>
    <dl>
      <div v-for="([name, text], index) in figures" :key="index">
        <dt>{{ name }}</dt>
        <dd>{{ text }}</dd>
      </div>
    </dl>
    <slot />
  </div>
</template>

<style scoped>
.figures {
  display: flex;
  flex-direction: column;
  gap: 4px;
  padding: 7px 10px 8px;
  border-radius: 6px;
  background: var(--raised);
  font-size: 12px;
}
.heading,
dl > div {
  display: flex;
  align-items: baseline;
  justify-content: space-between;
  gap: 10px;
}
h4 {
  margin: 0;
  font-size: 12.5px;
  font-weight: 600;
  overflow-wrap: anywhere;
}
.verdict {
  flex: none;
  padding: 0 7px;
  border-radius: 9px;
  background: color-mix(in srgb, currentcolor 13%, transparent);
  font-size: 11px;
  font-weight: 600;
}
dl,
dd {
  margin: 0;
}
dl:empty {
  display: none;
}
dt {
  flex: none;
  max-width: 68%;
  color: var(--muted);
  overflow-wrap: anywhere;
}
dd {
  font-variant-numeric: tabular-nums;
  text-align: right;
  white-space: pre-line;
}
</style>
