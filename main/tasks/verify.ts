import { describeValidation, validate, type Validation } from '../../solver/index.ts'
import type { Tell } from './news.ts'
import { loadKernels } from '../base/kernels.ts'

export async function all(_: undefined, tell: Tell): Promise<{ validation: Validation; text: string }> {
  const validation = await validate(loadKernels(), (_, done, total) =>
    tell({ type: 'percent', percent: Math.floor((100 * done) / total) }),
  )
  return { validation, text: describeValidation(validation) }
}
