// Keeps the model in view, and the camera in the project.
import { computed, watch } from 'vue'
import { z } from 'zod'
import type { Extent } from '../../preload/previews.ts'
import type { Point } from '../../solver/index.ts'
import { savedState } from '../state/saved-state.ts'
import { useProject } from '../state/store.ts'
import { extentOf, extentOfPoints, shows, zoomed, type Camera } from './camera.ts'
import type { Scene } from './scene.ts'
import { useMap } from './store.ts'

const EMPTY_VIEW: Camera = { centre: [500, 300], metresPerPixel: 1 }
const savedCamera = z.object({
  centre: z.tuple([z.number(), z.number()]),
  metresPerPixel: z.number().positive(),
})

function backdropExtent({ terrain = [], image }: Scene): Extent | null {
  const corners = terrain.flatMap(({ extent }) => [extent.slice(0, 2), extent.slice(2)] as Point[])
  if (!corners.length && image) corners.push(...image.corners)
  return corners.length ? extentOfPoints(corners) : null
}

export function useFraming(scene: () => Scene): void {
  const map = useMap()
  const project = useProject()
  const saved = savedState<unknown>('camera', null)
  const restored = savedCamera.safeParse(saved.value).data
  const mesh = computed(() => scene().mesh)
  const meshExtent = computed(() => mesh.value && extentOf(mesh.value.x, mesh.value.y))
  const extent = computed(() => meshExtent.value ?? backdropExtent(scene()))
  // A model that came with the project is fitted, even if it is edited before its mesh is first shown.
  const neverFramed = !restored && Boolean(project.draft?.mesh)
  let edits = project.revision

  map.look(restored ? zoomed(restored, 1) : EMPTY_VIEW)
  watch(
    () => extent.value?.join(),
    (_key, before) => {
      map.content = extent.value
      if (!extent.value) return
      const edited = project.revision !== edits && !(neverFramed && !before)
      // The map must not move under an outline that is being drawn, nor away from where the user has put it.
      const drawn =
        edited &&
        Boolean(mesh.value) &&
        ['outline', 'river'].some((key) => key in (project.draft?.mesh ?? {}))
      const placed = before ? !map.held : Boolean(restored) && !edited
      const reopened = placed && !before
      if (!reopened && !((drawn || placed) && shows(map.viewport, extent.value))) map.fit()
      edits = project.revision
    },
    { immediate: true },
  )
  watch(
    () => (map.held ? null : map.viewport),
    (view) => {
      if (map.content) saved.value = view && { centre: view.centre, metresPerPixel: view.metresPerPixel }
    },
  )
}
