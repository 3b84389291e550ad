import { describeValidation, validate } from '../../solver/verification/validate.ts'
import { loadKernels } from '../kernels.ts'

export async function all(): Promise<{ validation: Awaited<ReturnType<typeof validate>>; text: string }> {
  const validation = await validate(loadKernels())
  return { validation, text: describeValidation(validation) }
}
