// Pictures of the results as they are shown, painted away from the screen.
import { channelProfile, formatTime } from '../../../../solver/index.ts'
import { paintCharts } from '../../../charts/picture.ts'
import { Painter } from '../../../map/painter.ts'
import type { Marker, Scene } from '../../../map/scene.ts'
import { useMap } from '../../../map/store.ts'
import { useProject } from '../../../state/store.ts'
import { isDark } from '../../../ui/theme.ts'
import { useBackward } from '../backward.ts'
import { profileCharts } from '../curves/profile-charts.ts'
import { variesInTime } from '../data/frames.ts'
import { loadPicture } from '../data/picture.ts'
import type { Run } from '../data/run.ts'
import { resultsScene } from '../scene.ts'
import { settings } from '../settings.ts'
import { useResults } from '../store.ts'

export interface Easel {
  canvas: HTMLCanvasElement
  paint(frame: number): Promise<void>
  close(): void
}

export const momentOf = (run: Run, frame: number): string => formatTime(run.times[frame], run.model.startDate)

const markersOf = ({ model }: Run): Marker[] => [
  ...model.sources.map(({ name, at }): Marker => ({ at, label: name, shape: 'source' })),
  ...model.gauges.map(({ name, at }): Marker => ({ at, label: name, shape: 'gauge' })),
]

async function mapEasel(run: Run, pixelRatio: number): Promise<Easel> {
  const map = useMap()
  const request = useResults().request!
  const name = useProject().draft?.name ?? run.model.name
  const shown = map.scene
  const fixed = useBackward().colouring || !variesInTime(request.choice.kind)
  const dark = isDark.value
  // Video encoders want even sizes.
  const even = (size: number): number => (2 * Math.floor((size * pixelRatio) / 2)) / pixelRatio
  const view = { ...map.viewport, width: even(map.viewport.width), height: even(map.viewport.height) }
  const [canvas, surface, overlay] = [0, 1, 2].map(() => document.createElement('canvas'))
  // Every frame is read back, which is slow from canvases that the graphics card holds.
  for (const flat of [canvas, overlay]) flat.getContext('2d', { willReadFrequently: true })
  const painter = new Painter(surface, overlay)
  await painter.setImage(shown.image)

  async function paint(frame: number): Promise<void> {
    const scene: Scene = {
      ...shown,
      ...(fixed ? {} : resultsScene(await loadPicture({ ...request, frame }))),
      markers: markersOf(run),
      caption: fixed ? [name] : [name, momentOf(run, frame)],
    }
    painter.paint(scene, view, dark, pixelRatio)
    if (canvas.width !== surface.width || canvas.height !== surface.height) {
      canvas.width = surface.width
      canvas.height = surface.height
    }
    for (const layer of [surface, overlay]) canvas.getContext('2d')!.drawImage(layer, 0, 0)
  }
  return { canvas, paint, close: () => painter.dispose() }
}

/** `pixelRatio` is the picture's pixels for each of the window's. */
export async function openEasel(run: Run, pixelRatio: number): Promise<Easel> {
  const { mesh } = run.model
  if (mesh.kind === 'triangles') return mapEasel(run, pixelRatio)
  const canvas = document.createElement('canvas')
  const request = {
    run,
    profile: channelProfile(mesh),
    choice: useResults().choice,
    withParticles: settings.particles,
  }
  return {
    canvas,
    paint: async (frame) =>
      paintCharts(canvas, await profileCharts({ ...request, frame }), Math.ceil(pixelRatio)),
    close: () => undefined,
  }
}
