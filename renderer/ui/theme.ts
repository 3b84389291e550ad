// Light and dark. The colours are set as CSS variables on the root, and given to naive-ui.
import type { GlobalThemeOverrides } from 'naive-ui'
import { computed, ref, watchEffect } from 'vue'

const LIGHT = {
  bg: '#eef1f4',
  panel: '#ffffff',
  raised: '#f3f5f8',
  line: '#d9dee5',
  text: '#1b2530',
  muted: '#5c6876',
  accent: '#0f6aa8',
  danger: '#c2362f',
  warning: '#a86200',
  good: '#1d7f4e',
  'map-bg': '#e7ebee',
}

const DARK: typeof LIGHT = {
  bg: '#12161b',
  panel: '#1b2128',
  raised: '#252d36',
  line: '#343e4a',
  text: '#e3e8ee',
  muted: '#9aa6b4',
  accent: '#5cb3f0',
  danger: '#f47d75',
  warning: '#eab04f',
  good: '#5fc992',
  'map-bg': '#14191f',
}

const STORAGE_KEY = 'thalweg.theme'
const system = matchMedia('(prefers-color-scheme: dark)')
const systemIsDark = ref(system.matches)
system.addEventListener('change', (event) => (systemIsDark.value = event.matches))
const chosen = ref(localStorage.getItem(STORAGE_KEY))

export const isDark = computed(() => (chosen.value ? chosen.value === 'dark' : systemIsDark.value))
export const colours = computed(() => (isDark.value ? DARK : LIGHT))

/** Going back to the system's own look follows the system again. */
export function toggleTheme(): void {
  const dark = !isDark.value
  chosen.value = dark === systemIsDark.value ? null : dark ? 'dark' : 'light'
  if (chosen.value) localStorage.setItem(STORAGE_KEY, chosen.value)
  else localStorage.removeItem(STORAGE_KEY)
}

watchEffect(
  () => {
    const { style } = document.documentElement
    for (const [name, colour] of Object.entries(colours.value)) style.setProperty(`--${name}`, colour)
    style.colorScheme = isDark.value ? 'dark' : 'light'
  },
  { flush: 'sync' },
)

export const themeOverrides = computed((): GlobalThemeOverrides => {
  const { accent, danger, warning, good, panel, raised, text, line } = colours.value
  const [hover, pressed] = isDark.value ? ['#80c5f5', '#449fdf'] : ['#2580bf', '#0b568a']
  return {
    common: {
      primaryColor: accent,
      primaryColorHover: hover,
      primaryColorPressed: pressed,
      primaryColorSuppl: accent,
      errorColor: danger,
      warningColor: warning,
      successColor: good,
      textColor2: text,
      borderColor: line,
      cardColor: panel,
      modalColor: panel,
      popoverColor: isDark.value ? raised : panel,
      borderRadius: '5px',
      fontFamily: 'inherit',
      fontSize: '13px',
      fontSizeSmall: '13px',
      fontSizeMedium: '13px',
    },
  }
})
