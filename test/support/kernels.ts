import { readFileSync } from 'node:fs'
import { join } from 'node:path'

const compile = (name) =>
  new WebAssembly.Module(
    readFileSync(join(import.meta.dirname, '..', '..', 'out', 'kernels', `${name}.wasm`)),
  )
const compiled = {}

export const kernels = {
  get flow() {
    return (compiled.flow ??= compile('flow'))
  },
  get transport() {
    return (compiled.transport ??= compile('transport'))
  },
}
