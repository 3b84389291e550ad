// Pictures of the results as they are shown, painted away from the screen.
import { channelProfile, formatTime, markedName } from '../../../../solver/index.ts'
import { paintCharts } from '../../../charts/picture.ts'
import { Painter } from '../../../map/painter.ts'
import type { Scene } from '../../../map/scene.ts'
import { useMap } from '../../../map/store.ts'
import { useProject } from '../../../state/store.ts'
import { isDark } from '../../../ui/theme.ts'
import { useBackward } from '../backward.ts'
import { inCommonScale, loadBeside, scenarioLabel } from '../beside.ts'
import { profileCharts } from '../curves/profile-charts.ts'
import { variesInTime } from '../data/frames.ts'
import { loadPicture, type Picture } from '../data/picture.ts'
import type { Run } from '../data/run.ts'
import { markersOf, resultsScene } from '../scene.ts'
import { settings } from '../settings.ts'
import { useResults } from '../store.ts'

export interface Easel {
  canvas: HTMLCanvasElement
  paint(frame: number): Promise<void>
  close(): void
}

export const momentOf = (run: Run, frame: number): string => formatTime(run.times[frame], run.model.startDate)

/** The backward map, and the model's own layers, have no time. */
export function mapMoves(): boolean {
  const results = useResults()
  const kinds = [results.choice.kind, results.besidePicture?.choice.kind]
  return useMap().showsResults && !useBackward().colouring && kinds.some((kind) => kind && variesInTime(kind))
}

async function mapEasel(run: Run, pixelRatio: number): Promise<Easel> {
  const [map, results, { scenario }] = [useMap(), useResults(), useProject()]
  const [request, shown] = [results.request!, map.scene]
  const ofResults = map.showsResults && !useBackward().colouring
  const beside = ofResults && results.besidePicture ? results.besideRequest : null
  const name = map.showsResults ? scenarioLabel(scenario!) : scenario!.draft.name
  const dark = isDark.value
  // Video encoders want even sizes.
  const even = (size: number): number => (2 * Math.floor((size * pixelRatio) / 2)) / pixelRatio
  const view = { ...map.viewport, width: even(map.viewport.width), height: even(map.viewport.height) }
  const [canvas, surface, overlay] = [0, 1, 2].map(() => document.createElement('canvas'))
  // Every frame is read back, which is slow from canvases that the graphics card holds.
  for (const flat of [canvas, overlay]) flat.getContext('2d', { willReadFrequently: true })
  const painter = new Painter(surface, overlay)
  await painter.setImage(shown.image)

  function sceneOf(picture: Picture, label: string): Scene {
    const { run, frame, choice } = picture
    const { terrain, image, opacity } = shown
    const caption = variesInTime(choice.kind) ? [label, momentOf(run, frame)] : [label]
    return { ...resultsScene(picture), terrain, image, opacity, markers: markersOf(run.model), caption }
  }

  async function scenesAt(frame: number): Promise<Scene[]> {
    if (!ofResults)
      return [{ ...shown, markers: [...(shown.markers ?? []), ...markersOf(run.model)], caption: [name] }]
    const first = await loadPicture({ ...request, frame })
    if (!beside) return [sceneOf(first, name)]
    const time = Math.min(run.times[frame], results.besidePicture?.run.model.duration ?? Infinity)
    const second = await loadBeside({ ...beside, time })
    return [
      sceneOf(inCommonScale(first, second), name),
      sceneOf(inCommonScale(second, first), scenarioLabel(beside.scenario)),
    ]
  }

  async function paint(frame: number): Promise<void> {
    const scenes = await scenesAt(frame)
    scenes.forEach((scene, pane) => {
      painter.paint(scene, view, dark, pixelRatio)
      if (canvas.width !== scenes.length * surface.width || canvas.height !== surface.height) {
        canvas.width = scenes.length * surface.width
        canvas.height = surface.height
      }
      for (const layer of [surface, overlay])
        canvas.getContext('2d')!.drawImage(layer, pane * surface.width, 0)
    })
  }
  return { canvas, paint, close: () => painter.dispose() }
}

/** `pixelRatio` is the picture's pixels for each of the window's. */
export async function openEasel(run: Run, pixelRatio: number): Promise<Easel> {
  const { mesh } = run.model
  if (mesh.kind === 'triangles') return mapEasel(run, pixelRatio)
  const canvas = document.createElement('canvas')
  const { charts: shown, showsResults } = useMap()
  const outOfDate = showsResults && useProject().scenario?.outOfDate
  const request = {
    run,
    profile: channelProfile(mesh),
    choice: useResults().choice,
    withParticles: settings.particles,
  }
  return {
    canvas,
    async paint(frame) {
      const charts = mapMoves() ? await profileCharts({ ...request, frame }) : shown
      const marked = charts.map((chart) => ({ ...chart, title: markedName(chart.title, outOfDate) }))
      paintCharts(canvas, marked, Math.ceil(pixelRatio))
    },
    close: () => undefined,
  }
}
