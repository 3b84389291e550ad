// The files that a case names.
import type { Draft } from './schema.ts'
import type { FileReference } from './values.ts'

type Reference = FileReference & { boundaryFile?: string }

/** A copy of any part of a case, with each file reference replaced. */
export function mapReferences<Part>(part: Part, replace: (reference: Reference) => Reference): Part {
  if (typeof part !== 'object' || part === null) return part
  if (Array.isArray(part)) return part.map((entry: unknown) => mapReferences(entry, replace)) as Part
  // A substance may be named "file", but its value is never text.
  if ('file' in part && typeof part.file === 'string') return replace({ ...part } as Reference) as Part
  return Object.fromEntries(
    Object.entries(part).map(([key, value]) => [key, mapReferences(value, replace)]),
  ) as Part
}

/** The file references in any part of a case, in their order. */
export function fileReferences(part: unknown): Reference[] {
  const references: Reference[] = []
  mapReferences(part, (reference) => {
    references.push(reference)
    return reference
  })
  return references
}

/** Each name once. Companions, such as a shapefile's .prj, are not among them. */
export function fileNames(draft: Draft): string[] {
  const names = fileReferences(draft).flatMap(({ file, boundaryFile }) =>
    boundaryFile ? [file, boundaryFile] : [file],
  )
  return [...new Set(names)]
}

export function renameFiles<Named extends Draft>(draft: Named, rename: (name: string) => string): Named {
  return mapReferences(draft, (reference) => ({
    ...reference,
    file: rename(reference.file),
    ...(reference.boundaryFile !== undefined && { boundaryFile: rename(reference.boundaryFile) }),
  }))
}
