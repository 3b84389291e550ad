// Makes one call of the library for library.mjs, on a new enough Node.
const library = require('../out/main/library.cjs')

const controller = new AbortController()
const running = {
  signal: controller.signal,
  onProgress: (progress) => process.connected && process.send({ progress }),
}

async function call({ name, path, args }) {
  if (name === 'runCase') return library.runCase(args[0], { ...args[1], ...running })
  const project = await library.openProject(path ?? args[0])
  if (name === 'run') return project.run({ ...args[0], ...running })
  if (name !== 'openProject') return project[name](...args)
  return { path: project.path, methods: Object.keys(project).filter((key) => key !== 'path') }
}

process.on('disconnect', () => controller.abort())
process.on('message', async (request) => {
  if (request === 'abort' || request.aborted) controller.abort()
  if (request === 'abort') return
  const reply = await call(request).then(
    (value) => ({ value }),
    ({ name, message, problem }) => ({ failure: { name, message, problem } }),
  )
  if (process.connected) process.send(reply, () => process.disconnect())
})
