import { readdirSync, readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, it } from 'vitest'
import { writeWhole } from '../../../main/base/atomic-file.ts'
import { scratchFolder } from '../../support/cli.ts'

it('keeps the good file, and leaves nothing else, when the disk fills', async () => {
  const folder = scratchFolder()
  const path = join(folder, 'out.csv')
  await writeWhole(path, (temporary) => writeFileSync(temporary, 'good'))
  const failing = writeWhole(path, (temporary) => {
    writeFileSync(temporary, 'half')
    throw Object.assign(new Error('write failed'), { code: 'ENOSPC' })
  })
  await expect(failing).rejects.toThrow(/out\.csv: The disk is full/)
  expect([readdirSync(folder), readFileSync(path, 'utf8')]).toEqual([['out.csv'], 'good'])
})

it('refuses a missing folder, or a folder as the file, before any work', async () => {
  const work = () => expect.unreachable()
  await expect(writeWhole(join(scratchFolder(), 'none', 'a.csv'), work)).rejects.toThrow(
    /no such file or folder/,
  )
  await expect(writeWhole(scratchFolder(), work)).rejects.toThrow(/not a file/)
})
