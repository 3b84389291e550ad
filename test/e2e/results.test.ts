import { writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { decode } from 'fast-png'
import { unzipSync } from 'fflate'
import { ALL_FORMATS, BufferSource, Input } from 'mediabunny'
import { afterAll, afterEach, beforeAll, describe, expect, it } from 'vitest'
import { colourAt } from '../../solver/presentation/colours.ts'
import { inElectron, noBrowser, scratchFolder, startApp } from '../support/app.ts'
import { thalwegJson } from '../support/cli.ts'
import { endless, writeCase } from '../support/projects.ts'
import { eventually, userOf } from '../support/window.ts'
import { colourIn, DYE, exactCloud, INTAKE, INTAKE_X, spill, THRESHOLD, viewerOf } from './viewing.ts'

const CONCENTRATION = `Concentration of ${DYE}`
const MANY_FRAMES = 280
/** At 160 s, the fifth frame, the middle of the cloud is at the intake. */
const [PASSING, MIDDLE, CLEAN] = [4, [INTAKE_X, 4], [20, 4]]
const PEAK = exactCloud(2, INTAKE_X, 160)

const near = (expected, share = 0.05) =>
  expect.toSatisfy((value) => Math.abs(value / expected - 1) < share, `within ${share} of ${expected}`)
const likeColour = (colour) => colour.map((byte) => expect.toSatisfy((value) => Math.abs(value - byte) < 12))
const highest = (rows, column) => Math.max(...rows.map((row) => row[column]).filter(Number.isFinite))

describe.skipIf(noBrowser)('results in the window', () => {
  const folder = scratchFolder()
  const project = join(folder, 'spills.thalweg')
  let app, page, user, view

  async function show(quantity, legend) {
    await user.choose('Quantity', quantity)
    await eventually(view.legend).toBe(`Map: ${legend}`)
  }

  async function turnTo(scenario) {
    await user.choose('Scenario', scenario)
    await user.goTo('Results')
  }

  beforeAll(async () => {
    const particles = { method: 'particles', particles: 2000, dispersion: 0.5 }
    const cases = [spill('Small', 2), spill('Large', 6, { saveEvery: 1, transport: particles })]
    for (const each of cases) await thalwegJson(['run', writeCase(folder, each), '-o', project])
    app = await startApp({ project })
    page = app.page
    user = userOf(app)
    view = viewerOf(app, user, folder)
    await turnTo('Small')
  })
  afterEach(() => expect(app.errors.splice(0)).toEqual([]))
  afterAll(() => app?.close())

  it('open at the moment when the plume passes the intake, with its values under the pointer', async () => {
    await eventually(view.legend).toBe(`Map: ${CONCENTRATION} (mg/L)`)
    expect(await view.time()).toBe('2 min 40 s')
    expect(await page.locator('[data-test="clock"]').innerText()).toBe('17 May 2031 08:32:40')
    await eventually(() => view.read(CONCENTRATION, MIDDLE)).toEqual(near(PEAK))
    expect(await view.read('Depth', MIDDLE)).toBe(1)
    expect(await view.read('Bed level', MIDDLE)).toBe(10)
  })

  it('are painted in the colours of a scale that the user can change', async () => {
    await user.choose('Scale', 'Linear')
    await user.type('To', (2 * PEAK).toFixed(2))
    await eventually(() => view.colourAt(MIDDLE)).toEqual(likeColour(colourAt('plume', 0.5)))
    const [red, , blue] = await view.colourAt(CLEAN)
    expect(blue).toBeGreaterThan(red + 30)
  })

  it('follow the keys of the timeline, and play to the end', async () => {
    await view.seek(0)
    await page.keyboard.press('.')
    await page.keyboard.press('.')
    await eventually(view.time).toBe('1 min 20 s')
    await eventually(() => view.read(CONCENTRATION, [80, 5])).toEqual(near(exactCloud(2, 80, 80)))
    await page.keyboard.press('Space')
    await eventually(view.time).toBe('4 min 40 s')
    await user.button('Play (Space)').waitFor()
    await view.seek(PASSING)
  })

  it('include the flow, the maxima and the times of arrival', async () => {
    await show('Froude number', 'Froude number')
    expect(await view.read('Froude number', MIDDLE)).toEqual(near(0.5 / Math.sqrt(9.81), 0.01))
    await show('Arrival time', `Arrival time of ${DYE} (s)`)
    let arrival = 1
    while (exactCloud(2, INTAKE_X, arrival) < THRESHOLD) arrival++
    expect(await view.read(`Arrival time of ${DYE}`, MIDDLE)).toEqual(near(arrival))
    await show(/^Concentration/, `${CONCENTRATION} (mg/L)`)
  })

  it('gain each layer that is switched on', async () => {
    for (const layer of ['Contours', 'Mesh', 'Velocity arrows']) {
      const before = await view.look()
      await view.tick(layer)
      await eventually(async () => before.equals(await view.look())).toBe(false)
    }
    await view.tick('Flow traces')
    const hasInk = (canvas) =>
      canvas.getContext('2d').getImageData(0, 0, canvas.width, canvas.height).data.some(Boolean)
    await eventually(() => page.locator('[data-test="map-traces"]').evaluate(hasInk)).toBe(true)
    for (const layer of ['Flow traces', 'Contours', 'Mesh', 'Velocity arrows']) await view.tick(layer)
  })

  it('give the history of a point, and a profile that moves with the timeline', async () => {
    await view.click([100, 4])
    const history = await view.table(`${CONCENTRATION} at x`)
    expect(history.rows[3]).toEqual([120, near(exactCloud(2, 100, 120))])

    await user.press('Draw a profile')
    for (const x of [10, 190]) await view.click([x, 4])
    await page.keyboard.press('Enter')
    await view.seek(5)
    const { header, rows } = await view.table(`${CONCENTRATION} at 3 min 20 s`)
    expect(header).toEqual(['Distance along the line (m)', `${CONCENTRATION} (mg/L)`])
    expect(rows.find((row) => row[1] === highest(rows, 1))).toEqual([
      near(130),
      near(exactCloud(2, 140, 200)),
    ])
    await view.tab('Gauges')
    await view.seek(PASSING)
  })

  it('compare scenarios on one chart, and as a map of their difference', async () => {
    await page.getByRole('img', { name: /Small, Large$/ }).waitFor()
    const { header, rows } = await view.table(`${CONCENTRATION} at ${INTAKE}`)
    expect(header).toEqual(['Time (s)', 'Small (mg/L)', 'Large (mg/L)'])
    expect(highest(rows, 1)).toEqual(near(PEAK))
    expect(highest(rows, 2)).toBeGreaterThan(2.5 * PEAK)

    await user.choose('Minus scenario', 'Large')
    // One node's share of 2,000 particles is noisy.
    await eventually(() => view.read(`${CONCENTRATION}, minus Large`, MIDDLE)).toEqual(near(-2 * PEAK, 0.6))
    await user.choose('Minus scenario', 'Nothing')
  })

  it('answer what reaches the intake, how much may be spilled, and whether the zone is within its limit', async () => {
    await view.tab('Answers')
    const source = `${DYE} from drum`
    expect(await view.figure(`${DYE} at ${INTAKE}`, 'Peak')).toEqual(near(PEAK))
    expect(await view.figure('weir', `${DYE} passed`)).toEqual(near(2, 0.001))
    expect(await view.figure(source, 'Largest load')).toEqual(near((2 * THRESHOLD) / PEAK))
    expect(await view.figure(source, "Share of the river's width")).toBe(100)
    await user.press('Set limits')
    await user.type('Length', 50)
    await page.getByText('Over a limit').waitFor()
    expect(await page.locator('b').count()).toBe(0)
  })

  it('trace back from the intake, until the timeline is moved', async () => {
    await user.press('Trace back')
    const title = `Peak of ${DYE} at ${INTAKE}`
    await eventually(view.legend).toBe(`Map: ${title} (mg/L per kg)`)
    expect(await view.read(title, [40, 10])).toEqual(near(PEAK / 2, 0.1))
    await page.keyboard.press(',')
    await eventually(view.legend).toBe(`Map: ${CONCENTRATION} (mg/L)`)
    await view.seek(PASSING)
  })

  it('are compared with high-water marks from a file', async () => {
    writeFileSync(join(folder, 'marks.csv'), 'x,y,level\n30,5,10.9\n90,15,11.3\n')
    const preview = await user.offer(join(folder, 'marks.csv'))
    // They must not become the bed by a press of Enter.
    expect(await user.button('Import', preview).isDisabled()).toBe(true)
    await user.choose('Use it as', 'High-water marks')
    await user.accept(preview)
    expect(await view.figure('marks', 'Bias')).toEqual(near((0.1 - 0.3) / 2, 0.01))
    expect(await view.figure('marks', 'RMS error')).toEqual(near(Math.sqrt((0.1 ** 2 + 0.3 ** 2) / 2), 0.01))
    expect(await view.figure('marks', 'Nash–Sutcliffe')).toEqual(near(1 - 0.1 / 0.08, 0.01))
    await view.tab('Gauges')
  })

  it('are saved as a picture, a video and a GIF', async () => {
    await view.tab('Export')
    const picture = decode(await view.save(user.button('Save as PNG…'), 'png'))
    const place = (await view.pixelOf(MIDDLE)).map((pixels) => 2 * pixels)
    expect(colourIn(picture, place)).toEqual(likeColour(colourAt('plume', 0.5)))

    const source = new BufferSource(await view.save(user.button('Save the animation…'), 'mp4'))
    const track = await new Input({ source, formats: ALL_FORMATS }).getPrimaryVideoTrack()
    expect((await track.computePacketStats()).packetCount).toBe(8)

    await user.choose('Animation format', 'GIF')
    const gif = await view.save(user.button('Save the animation…'), 'gif')
    const frames = await page.evaluate(async (base64) => {
      const data = Uint8Array.from(atob(base64), (letter) => letter.charCodeAt(0))
      const decoder = new ImageDecoder({ data, type: 'image/gif' })
      await Promise.all([decoder.tracks.ready, decoder.completed])
      return decoder.tracks.selectedTrack.frameCount
    }, gif.toString('base64'))
    expect(frames).toBe(8)
    await view.tab('Map')
  })

  it('go into a report with the title and the parts that were chosen', async () => {
    await user.goTo('Report')
    await user.type('Title', 'Déversement <b>')
    for (const part of [
      'Site map',
      'Mesh',
      'Bed and friction',
      'Maps',
      'Curves',
      'Scenarios',
      'Observations',
    ])
      await page.getByRole('checkbox', { name: part, exact: true }).click()
    const files = unzipSync(await view.save(user.button('Save as Word…'), 'docx'))
    const text = Buffer.from(files['word/document.xml']).toString()
    expect(text).toContain('Déversement &lt;b&gt;')
    expect(text).toContain(INTAKE)
    expect(text).not.toContain('Bed and friction')
    await user.goTo('Results')
  })

  it('are found as they were left when the project is opened again', async () => {
    await view.seek(3)
    await user.close()
    await user.open(project)
    await eventually(view.time).toBe('2 min')
    const share = exactCloud(2, 100, 120) / (2 * PEAK)
    await eventually(() => view.colourAt([100, 4])).toEqual(likeColour(colourAt('plume', share)))
  })

  it('are read frame by frame, and show particles as points', async () => {
    let reads = 0
    page.on('request', (request) => (reads += Number(request.url().endsWith('/call/map'))))
    await turnTo('Large')
    await view.seek(MANY_FRAMES)
    await eventually(view.time).toBe('4 min 40 s')
    await eventually(() => view.read(CONCENTRATION, [176, 4])).toBeGreaterThan(1)
    if (!inElectron) expect(reads).toSatisfy((count) => count > 0 && count < 15)
    const dotted = await view.look()
    await view.tick('Particles')
    await eventually(async () => dotted.equals(await view.look())).toBe(false)
  })

  it('show while a run goes on, even in a page that is loaded again, and stay when it is cancelled', async () => {
    await user.open(writeCase(folder, endless({ saveEvery: 2000, substances: [], sources: [] })))
    await eventually(user.standing).toBe('not run')
    await user.goTo('Results')
    await user.press('Run it now')
    await eventually(view.legend).toBe('Map: Depth (m)')
    // Friction backs the water up above its first depth of 1 m.
    await eventually(() => view.read('Depth', CLEAN)).toBeGreaterThan(1.03)
    await page.getByRole('figure', { name: 'Water level at intake' }).waitFor()
    await page.reload()
    await eventually(user.standing).toBe('running')
    await user.press('Cancel')
    await page.getByText('This run did not finish.').waitFor()
    await eventually(view.legend).toBe('Map: Depth (m)')
  })

  it('of a channel are profiles, drawn against the exact solution', async () => {
    await user.close()
    await user.press('Dam break, 1 m to 0.5 m')
    await user.goTo('Results')
    await user.press('Run it now')
    await page.getByRole('img', { name: /^Depth \(m\): Model, Exact/ }).waitFor()
    const { header, rows } = await view.table('Depth at 4 min')
    expect(header).toEqual(['x (m)', 'Model (m)', expect.stringMatching(/^Exact depth/)])
    // Stoker's plateau between depths of 1 m and 0.5 m.
    const plateau = rows.filter(([x]) => x > 0 && x < 400)
    for (const column of [1, 2]) expect(highest(plateau, column)).toEqual(near(0.7269, 0.01))
  })
})
