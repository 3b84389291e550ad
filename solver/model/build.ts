import type { Case } from '../case/schema.ts'
import { assemble } from './assemble.ts'
import { BuildContext, createBuildCache, NO_FILES, refuse, type BuildCache } from './context.ts'
import type { CaseInputs } from './inputs.ts'
import type { Model } from './model.ts'

export { createBuildCache, type BuildCache }

/** Throws the first input error. With the cache of an earlier build, an unchanged mesh and terrain cost nothing. */
export async function buildModel(
  input: Case,
  inputs: CaseInputs = NO_FILES,
  cache: BuildCache = createBuildCache(),
): Promise<Model> {
  const context = new BuildContext(input, inputs, cache, false)
  const { model } = await assemble(context)
  const noMesh = { place: 'mesh', cause: 'There is no mesh yet.', remedy: 'Import one, or draw an outline.' }
  return model ?? refuse(context.errors[0] ?? noMesh)
}
