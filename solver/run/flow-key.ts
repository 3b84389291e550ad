import { flowModel } from '../model/flow-model.ts'
import type { Model } from '../model/model.ts'
import { RECORD_VERSION } from '../record/layout.ts'
import { METHOD_VERSION } from './method-version.ts'

type Part = string | ArrayBufferView

/** All that a flow depends on, and nothing else. Models with equal parts share one stored flow. */
export function flowKeyParts(model: Model): Part[] {
  const seen = flowModel(model)
  const arrays: Part[] = []
  const arraysAside = (_: string, value: unknown): unknown =>
    ArrayBuffer.isView(value) ? arrays.push(value) : value
  // A steady flow is held for any duration, and a source acts through its stencil alone.
  const inputs = {
    ...seen,
    ...(seen.flow.steady && { duration: null, frameTimes: null }),
    sources: seen.sources.map((source) => ({ ...source, at: null, radius: null })),
  }
  return [JSON.stringify([METHOD_VERSION, RECORD_VERSION, inputs], arraysAside), ...arrays]
}
