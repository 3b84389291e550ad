// Writes the library's type declarations, with those of the solver that they refer to, to out/types.
import { rmSync } from 'node:fs'
import { join } from 'node:path'
import { root } from './stamps.js'

export async function buildTypes(): Promise<void> {
  const { default: ts } = await import('typescript')
  const outDir = join(root, 'out', 'types')
  const { config } = ts.readConfigFile(join(root, 'tsconfig.base.json'), ts.sys.readFile)
  const { options } = ts.convertCompilerOptionsFromJson(config.compilerOptions, root)
  rmSync(outDir, { recursive: true, force: true })
  const program = ts.createProgram([join(root, 'main', 'library', 'types.ts')], {
    ...options,
    ...{ noEmit: false, noCheck: true, declaration: true, emitDeclarationOnly: true },
    ...{ rootDir: root, outDir, types: [], lib: ['lib.es2024.d.ts', 'lib.webworker.d.ts'] },
  })
  const { diagnostics } = program.emit()
  if (diagnostics.length > 0)
    throw new Error(ts.formatDiagnostics(diagnostics, ts.createCompilerHost(options)))
}
