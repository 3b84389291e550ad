// Compiles each folder of solver/kernels that has an index.ts to out/kernels/NAME.wasm, when it is stale.
import { existsSync, mkdirSync, readdirSync, readFileSync, statSync } from 'node:fs'
import { join, resolve } from 'node:path'

const root = join(import.meta.dirname, '..')
const sources = join(root, 'solver', 'kernels')
const output = join(root, 'out', 'kernels')

const FLAGS = [
  ...['-O3', '--noAssert', '--runtime', 'stub', '--enable', 'simd,threads', '--use', 'abort='],
  ...['--importMemory', '--sharedMemory', '--initialMemory', '1', '--maximumMemory', '65536'],
]

/** TypeScript's tools refuse decorators on functions, so the sources write `// @inline`. All of common/ is inlined. */
function readFile(name: string, folder: string): string | null {
  const path = resolve(folder, name)
  if (!existsSync(path)) return null
  const text = readFileSync(path, 'utf8').replaceAll('// @inline', '@inline')
  return path.startsWith(join(sources, 'common')) ? text.replace(/^export function/gm, '@inline $&') : text
}

export async function buildKernels(): Promise<void> {
  mkdirSync(output, { recursive: true })
  const files = readdirSync(sources, { recursive: true, encoding: 'utf8' })
  const newest = Math.max(...files.map((file) => statSync(join(sources, file)).mtimeMs))
  for (const name of readdirSync(sources)) {
    const entry = join(sources, name, 'index.ts')
    const target = join(output, `${name}.wasm`)
    if (!existsSync(entry) || (existsSync(target) && statSync(target).mtimeMs > newest)) continue
    const compiler = await import('assemblyscript/asc')
    const { error, stderr } = await compiler.main([entry, '--outFile', target, ...FLAGS], { readFile })
    if (error) throw new Error(`The ${name} kernel does not compile:\n${stderr.toString()}`)
  }
}

if (import.meta.main) await buildKernels()
