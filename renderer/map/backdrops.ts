// The draft's terrain files and image, read again only when their references change.
import { shallowRef, watch, type ShallowRef } from 'vue'
import type { GridPreview, ImagePreview } from '../../preload/previews.ts'
import type { Draft } from '../../solver/index.ts'
import { api } from '../host/api.ts'
import { useProject } from '../state/store.ts'
import { terrainFiles } from '../state/terrain.ts'
import { showError } from '../ui/notices.ts'

function following<T>(
  references: (draft: Draft) => unknown,
  read: (draft: Draft) => Promise<T | undefined>,
): ShallowRef<T | undefined> {
  const project = useProject()
  const value = shallowRef<T>()
  watch(
    () => project.draft && JSON.stringify([project.draft.crs, references(project.draft)]),
    async (_key, _old, onCleanup) => {
      let wanted = true
      onCleanup(() => (wanted = false))
      await project.written()
      const next = project.draft ? await read(project.draft) : undefined
      if (wanted) value.value = next
    },
    { immediate: true },
  )
  return value
}

/** A file that cannot be read is left out here: the model's own checks report it. */
export const useTerrain = (): ShallowRef<GridPreview[] | undefined> =>
  following(terrainFiles, async (draft) => {
    const reads = await Promise.allSettled(terrainFiles(draft).map((file) => api.readTerrain(draft, file)))
    const grids = reads.flatMap((read) => (read.status === 'fulfilled' ? [read.value] : []))
    return grids.length ? grids : undefined
  })

export const useImage = (): ShallowRef<ImagePreview | undefined> =>
  following(
    (draft) => draft.background,
    async (draft) => draft.background && api.readBackground(draft).catch((error) => void showError(error)),
  )
