export { dismiss, runShares, serve } from './jobs'
export { assignLevels, countRates, listLevels, measureSpeeds, rateCells, spreadSpeeds, wakeHalo } from './plan'
