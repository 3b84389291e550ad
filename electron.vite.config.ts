import { join } from 'node:path'
import vue from '@vitejs/plugin-vue'
import { defineConfig } from 'electron-vite'
import license from 'rollup-plugin-license'
import type { Plugin } from 'vite'

const at = (path: string): string => join(import.meta.dirname, path)

/** The solver's modules only declare things, so a bundle takes from solver/index.ts no more than it uses. */
const treeshake = { moduleSideEffects: (id: string): boolean => !/[\\/]solver[\\/]/.test(id) }

/** The licences of the libraries in a bundle, which ask to be shipped with it. */
const notices = (part: string): Plugin =>
  license({ thirdParty: { output: at(`out/${part}/THIRD-PARTY-NOTICES.txt`) } }) as Plugin

export default defineConfig({
  main: {
    plugins: [notices('main')],
    build: {
      outDir: at('out/main'),
      // Libraries are bundled, since a command would otherwise spend longer finding their modules than working.
      externalizeDeps: false,
      rolldownOptions: {
        treeshake,
        // These look for files of their own.
        external: ['better-sqlite3', 'pdfmake', 'fontkit'],
        input: {
          electron: at('main/hosts/electron/index.ts'),
          cli: at('main/hosts/cli/index.ts'),
          library: at('main/library/index.ts'),
          worker: at('main/workers/worker.ts'),
        },
        // CommonJS loads faster than ES modules. main/base/paths.ts counts on every chunk lying in this one folder.
        output: { format: 'cjs', entryFileNames: '[name].cjs', chunkFileNames: '[name]-[hash].cjs' },
      },
    },
  },
  preload: {
    build: {
      outDir: at('out/preload'),
      externalizeDeps: false,
      // A sandboxed preload must be one CommonJS file.
      rolldownOptions: {
        input: { index: at('preload/index.ts') },
        output: { format: 'cjs', entryFileNames: '[name].cjs' },
      },
    },
  },
  renderer: {
    root: at('renderer'),
    plugins: [vue(), notices('renderer')],
    build: {
      outDir: at('out/renderer'),
      emptyOutDir: true,
      chunkSizeWarningLimit: 10_000,
      rolldownOptions: { treeshake, input: { index: at('renderer/index.html') } },
    },
  },
})
