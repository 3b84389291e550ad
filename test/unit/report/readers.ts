// Reads reports back with programs that are not ours.
import { execFileSync } from 'node:child_process'
import { basename, dirname, join } from 'node:path'
import { pathToFileURL } from 'node:url'

const output = (program, ...args) => execFileSync(program, args, { encoding: 'utf8', maxBuffer: 1e8 })

/** The text of each page, with all white space as single spaces. */
export const pagesOf = (pdf) =>
  output('pdftotext', '-layout', '-enc', 'UTF-8', pdf, '-')
    .split('\f')
    .slice(0, -1)
    .map((page) => page.replace(/\s+/g, ' '))

/** The words of each page, with their boxes in points. */
export const wordsOf = (pdf) =>
  output('pdftotext', '-bbox', '-enc', 'UTF-8', pdf, '-')
    .split('<page ')
    .slice(1)
    .map((page) =>
      [...page.matchAll(/xMin="(.*?)" yMin="(.*?)" xMax="(.*?)" yMax="(.*?)">(.*?)</g)].map(
        ([, ...parts]) => {
          const [left, top, right, bottom] = parts.map(Number)
          return { left, top, right, bottom, text: parts[4] }
        },
      ),
    )

/** The sizes in pixels of a PDF's pictures. */
export const picturesOf = (pdf) =>
  [...output('pdfimages', '-list', pdf).matchAll(/ image +(\d+) +(\d+)/g)].map(([, width, height]) => [
    +width,
    +height,
  ])

/** Has LibreOffice lay a Word document out, and gives the path of the PDF. */
export function printWord(path) {
  const folder = join(dirname(path), 'printed')
  const profile = `-env:UserInstallation=${pathToFileURL(join(folder, 'profile'))}`
  output('soffice', profile, '--headless', '--convert-to', 'pdf', '--outdir', folder, path)
  return join(folder, basename(path).replace(/docx$/, 'pdf'))
}
