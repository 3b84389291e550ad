<script setup lang="ts">
import { computed } from 'vue'
import { catalogue, chooseAndOpen, newProject, openExample } from '../state/opening.ts'
import ChoiceCard from '../features/steps/ChoiceCard.vue'
import ActionButton from '../ui/ActionButton.vue'
import IconButton from '../ui/IconButton.vue'
import { isDark, toggleTheme } from '../ui/theme.ts'
import ExampleList from './ExampleList.vue'
import logo from './logo.svg'
import RecentList from './RecentList.vue'

const first = computed(() => catalogue.value!.examples[0])
</script>

<template>
  <main class="start">
    <div class="side">
      <header>
        <img :src="logo" alt="" width="40" height="40" />
        <div>
          <h1>Thalweg</h1>
          <p class="hint">River flow and pollutant transport</p>
        </div>
      </header>
      <ChoiceCard
        icon="add"
        title="New project"
        text="From a survey, an outline or a mesh"
        @click="newProject"
      />
      <ChoiceCard
        icon="folder"
        title="Open"
        text="A project, a case, or a TELEMAC or HEC-RAS model"
        @click="chooseAndOpen"
      />
      <h2>Recent</h2>
      <RecentList />
      <footer class="hint">
        Version {{ catalogue!.version }}
        <IconButton
          :icon="isDark ? 'sun' : 'moon'"
          :label="isDark ? 'Light theme' : 'Dark theme'"
          @click="toggleTheme"
        />
      </footer>
    </div>
    <div class="scroller">
      <div class="examples">
        <section v-if="first" class="featured">
          <div class="words">
            <p class="hint">New to Thalweg? Start here.</p>
            <h2>{{ first.title }}</h2>
            <p>{{ first.description }}</p>
            <ActionButton primary size="medium" icon="run" @click="openExample(first.id)"
              >Open the example</ActionButton
            >
          </div>
          <svg viewBox="0 0 300 180" preserveAspectRatio="xMidYMid slice" aria-hidden="true">
            <path class="river" d="M-20 140C60 160 100 130 140 90S240 20 320 50" />
            <path
              class="plume"
              d="M62 143C105 128 120 98 150 68S240 18 310 30V66C240 48 200 60 166 90S112 140 62 143z"
            />
            <path
              class="plume"
              d="M62 143C105 132 124 102 154 76S206 44 232 42C204 52 182 68 160 88S108 138 62 143z"
            />
            <circle cx="62" cy="143" r="5" fill="#dc2650" />
            <path d="M262 52l6 6-6 6-6-6z" fill="#0c8f6b" />
          </svg>
        </section>
        <h2>More examples</h2>
        <ExampleList :examples="catalogue!.examples.slice(1)" @choose="openExample" />
      </div>
    </div>
  </main>
</template>

<style scoped>
.start {
  display: grid;
  grid-template: minmax(0, 1fr) / 340px minmax(0, 1fr);
  height: 100%;
}
.side {
  display: flex;
  flex-direction: column;
  gap: 8px;
  padding: 32px 24px 10px;
  border-right: 1px solid var(--line);
  background: var(--panel);
}
header,
footer {
  display: flex;
  align-items: center;
  gap: 12px;
}
header {
  margin-bottom: 18px;
}
footer {
  justify-content: space-between;
}
h1 {
  margin: 0;
  font-size: 22px;
  line-height: 1.15;
}
h2 {
  margin: 22px 0 0;
  font-size: 14px;
}
button.scroller {
  overflow: auto;
}
.examples {
  max-width: 1120px;
  margin: auto;
  padding: 32px 40px;
}
.featured {
  display: grid;
  grid-template-columns: minmax(0, 1fr) 320px;
  overflow: hidden;
  border: 1px solid var(--line);
  border-radius: 9px;
  background: var(--panel);
}
.words {
  padding: 22px 24px;
}
.words h2 {
  margin: 2px 0 0;
  font-size: 19px;
}
svg {
  width: 100%;
  height: 100%;
  background: color-mix(in srgb, var(--good) 13%, var(--panel));
  stroke: #fff;
  stroke-width: 1.5;
}
.river {
  fill: none;
  stroke: color-mix(in srgb, var(--accent) 45%, var(--panel));
  stroke-width: 62;
}
.plume {
  fill: #f2a03d;
  fill-opacity: 0.5;
  stroke: none;
}
</style>
