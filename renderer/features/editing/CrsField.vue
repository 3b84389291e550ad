<script setup lang="ts">
import TextField from '../../ui/TextField.vue'

const { local } = defineProps<{
  /** A file may be declared to be in the model's own coordinates. */ local?: boolean
}>()
const crs = defineModel<string>()

function read(text: string): string | undefined {
  if (local && text.toLowerCase() === 'local') return 'local'
  const code = /^(?:epsg\s*:?\s*)?(\d{4,6})$/i.exec(text)?.[1]
  return code && `EPSG:${code}`
}

const check = (text: string): string | undefined =>
  text === '' || read(text)
    ? undefined
    : `Enter an EPSG code, such as 32756${local ? ' or 4326 for degrees, or “local” for plain metres' : ''}.`
</script>

<template>
  <TextField
    label="Coordinate system"
    :model-value="crs"
    :check="check"
    @update:model-value="crs = read($event)"
  />
</template>
