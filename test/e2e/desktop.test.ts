// What a browser alone cannot show: the system's menus and dialogs, and dropped files that have paths.
import { existsSync, readFileSync, writeFileSync } from 'node:fs'
import { basename, dirname, join } from 'node:path'
import { afterAll, afterEach, beforeAll, describe, expect, it } from 'vitest'
import { noBrowser, scratchFolder } from '../support/app.ts'
import { root } from '../support/cli.ts'
import { hasElectron, startDesktop } from '../support/desktop.ts'
import { reach, writeCase } from '../support/projects.ts'
import { eventually, userOf } from '../support/window.ts'

describe.skipIf(noBrowser && !hasElectron)(
  `the desktop, ${hasElectron ? 'in Electron' : 'against the double'}`,
  () => {
    const folder = scratchFolder()
    const project = join(folder, 'Reach.thalweg')
    let desktop, page, user
    beforeAll(async () => {
      desktop = await startDesktop(folder)
      page = desktop.page
      await page.emulateMedia({ reducedMotion: 'reduce' })
      user = userOf({ page })
      await user.button('New project').waitFor()
    })
    afterEach(() => expect(desktop.errors.splice(0)).toEqual([]))
    afterAll(() => desktop?.close())

    const titled = (name) => eventually(() => page.title()).toBe(`${name} – Thalweg`)

    it('opens a case from the menu, and saves it outside the program’s own folders', async () => {
      await desktop.answer(writeCase(folder, reach()))
      await desktop.menu('File', 'Open…')
      await titled('case')
      expect((await desktop.lastDialog()).defaultPath).not.toContain(root)

      await desktop.answer(join(folder, 'Reach'))
      await desktop.menu('File', 'Save &As')
      await titled('Reach')
      expect(dirname((await desktop.lastDialog()).defaultPath)).toBe(folder)
      expect(existsSync(project)).toBe(true)
    })

    it('imports several chosen files, cancels them all at once, and undoes from the menu', async () => {
      const paths = ['a.xyz', 'b.xyz'].map((name) => join(folder, name))
      for (const path of paths) writeFileSync(path, 'x y z\n-9 -9 0\n209 -9 0\n209 29 0\n-9 29 0\n')
      await desktop.answer(paths)
      await desktop.menu('File', 'Import')
      await user.press('Cancel all')
      await page.getByRole('dialog').waitFor({ state: 'detached' })
      expect((await desktop.lastDialog()).properties).toContain('multiSelections')

      await user.drop(paths[1])
      await user.accept(page.getByRole('dialog', { name: 'Import b.xyz' }))
      await user.button('Undo: Import b.xyz').waitFor()
      await desktop.menu('Edit', 'Undo')
      await user.button('Redo: Import b.xyz').waitFor()
    })

    it('exports the mesh from the menu, before any run', async () => {
      const path = join(folder, 'reach.msh')
      await eventually(() => user.noteOf('Mesh')).toBe('160 triangles')
      await desktop.answer(path)
      await desktop.menu('File', 'Export')
      await user.press('Export…')
      await page.getByText('Saved reach.msh').waitFor()
      expect(readFileSync(path, 'utf8')).toMatch(/^\$MeshFormat/)
      await user.press('Close')
      await page.getByRole('dialog').waitFor({ state: 'detached' })
    })

    it('opens a dropped project where it lies, and a recent one from the menu', async () => {
      for (const open of [
        () => user.drop(project),
        () => desktop.menu('File', 'Recent', basename(project)),
      ]) {
        await desktop.menu('File', 'Close')
        await user.button('New project').waitFor()
        await open()
        await page.getByRole('banner').getByTitle(project).waitFor()
      }
    })

    it('takes a project off the recent list, and leaves its file', async () => {
      await desktop.menu('File', 'Close')
      await user.press('Take Reach.thalweg off the list')
      await page
        .getByRole('group', { name: 'Recent' })
        .getByText('Reach.thalweg')
        .waitFor({ state: 'detached' })
      expect(existsSync(project)).toBe(true)
    })
  },
)
