import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import type { Kernels } from '../../solver/index.ts'
import { KERNEL_FOLDER } from './paths.ts'

let kernels: Kernels | undefined

/** Compiled once in each thread. */
export function loadKernels(): Kernels {
  const compile = (name: string): WebAssembly.Module =>
    new WebAssembly.Module(readFileSync(join(KERNEL_FOLDER, `${name}.wasm`)))
  return (kernels ??= { flow: compile('flow'), transport: compile('transport') })
}
