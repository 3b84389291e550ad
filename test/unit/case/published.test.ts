import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { format, resolveConfig } from 'prettier'
import { expect, it } from 'vitest'
import { z } from 'zod'
import { checkCase } from '../../../solver/case/check.ts'
import { extensionSchema } from '../../../solver/case/extension.ts'
import { caseSchema } from '../../../solver/case/schema.ts'
import * as values from '../../../solver/case/values.ts'

const inRoot = (...parts) => join(import.meta.dirname, '..', '..', '..', ...parts)
const reference = readFileSync(inRoot('docs', 'case.md'), 'utf8')

function jsonSchema() {
  const metadata = z.registry()
  for (const id of ['point', 'shape', 'field', 'series', 'shapeFile', 'fieldFile', 'seriesFile', 'pairs'])
    metadata.add(values[id], { id })
  const caseFile = caseSchema.extend(extensionSchema.shape)
  metadata.add(caseFile, {
    title: 'Thalweg case',
    description: 'Units are metres, seconds, m³/s, mg/L and kg. See docs/case.md.',
  })
  const { required, ...schema } = z.toJSONSchema(caseFile, { metadata, io: 'input' })
  return { ...schema, anyOf: [{ required }, { required: ['extends'] }] }
}

function keysOf(part) {
  if (typeof part !== 'object' || part === null) return []
  return [...Object.keys(part.properties ?? {}), ...Object.values(part).flatMap(keysOf)]
}

// After a change to the schema, write the file again with: npm test -- test/unit/case --update
it('publishes the schema that cases are checked against', async () => {
  const filepath = inRoot('resources', 'case.schema.json')
  await expect(
    await format(JSON.stringify(jsonSchema()), { ...(await resolveConfig(filepath)), filepath }),
  ).toMatchFileSnapshot(filepath)
})

it('describes every key in the case reference', () => {
  const words = new Set(reference.match(/`[^`\n]+`/g).flatMap((code) => code.match(/[\w$]+/g)))
  expect([...new Set(keysOf(jsonSchema()))].filter((key) => !words.has(key))).toEqual([])
})

it('opens the case reference with a sound case', () => {
  const example = JSON.parse(/```json\r?\n([^`]+)```/.exec(reference)[1])
  expect(checkCase(example)).toEqual(example)
})
