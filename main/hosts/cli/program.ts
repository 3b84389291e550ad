// The commands and their flags. Each command's code is loaded only when it is used.
import { Command, CommanderError, Option } from 'commander'
import { LIMITS } from '../../../solver/index.ts'
import { toFailure } from '../../base/failures.ts'
import { VERSION } from '../../base/paths.ts'
import { askForUnits, say } from './process.ts'
import { addStudy, addStudyExport } from './study-commands.ts'
import * as values from './values.ts'

const JSON_FLAG = ['--json', 'print JSON'] as const
const CRS_FLAG = [
  '--crs <code>',
  "the file's coordinate system: EPSG:…, or source for the survey's own",
] as const
/** These print no quantity of a scenario, or open a window that follows its scenario. */
const WITHOUT_UNITS = ['study-task', 'serve', 'delete', 'examples', 'schema', 'validate', 'inspect']

function addRun(program: Command): void {
  program
    .command('run')
    .description("run cases into a project, or run or resume a project's scenarios")
    .argument('[files...]', 'cases (.json), which run side by side, or one project (.thalweg)')
    .option('-o, --output <project>', 'the project for a case: created, or added to')
    .option('--example <id>', 'run a built-in example in place of a case file')
    .option('--scenario <name>', 'only this scenario of the project (may be repeated)', values.repeated)
    .option('--run-on', 'double the duration, up to four times, until the substances have left')
    .option('--pending', 'skip scenarios whose results are up to date')
    .option(
      '--threads <n>',
      "the most threads to use (default: the machine's cores)",
      values.wholeNumber(1, LIMITS.threads),
    )
    .option('--json', 'print each summary as one line of JSON')
    .action(async (files, flags) => (await import('./run.ts')).run(files, flags))
}

function scenarioCommand(program: Command, name: string, description: string, output?: string): Command {
  const command = program.command(name).description(description).argument('<project>')
  if (output) command.requiredOption('-o, --output <file>', output)
  return command.option('--scenario <name>', 'default: the one run last')
}

function addExport(program: Command): void {
  const formats = '.csv, .slf, .nc, .vtu, .pvd, .tif, .geojson, .msh, .2dm, or .json for the case'
  const command = scenarioCommand(program, 'export', 'write results; the extension picks the format', formats)
  command.option('--time <seconds>', 'the saved frame at this time (default: the end)', values.seconds)
  const subjects = Object.entries(values.EXPORT_SUBJECTS)
  for (const [name, description] of subjects) {
    const others = subjects.map(([other]) => other).filter((other) => other !== name)
    command.addOption(new Option(`--${name}`, description).conflicts(others))
  }
  addStudyExport(command)
    .option('--variable <name>', 'one map: depth, speed, maxDepth, a substance, NAME.peak and so on')
    .option(
      '--levels <list>',
      'the values of contours or outlines, such as 0.1,1',
      values.listOf(values.number),
    )
    .option('--minus <scenario>', 'subtract this scenario, from --variable or --flood')
    .option('--cell-size <length>', 'of a GeoTIFF, such as 5 or 10ft', values.length)
    .option(...CRS_FLAG, values.exportCrs)
    .option('--single', 'SELAFIN in single precision')
    .option('--lon-lat', 'GeoJSON in longitude and latitude')
    .option(
      '--unfinished',
      'take the frames of a cancelled or failed run, not the finished results before it',
    )
    .action(async (project, flags) => (await import('./output.ts')).exportFile(project, flags))
}

function addAnswers(program: Command): void {
  scenarioCommand(program, 'report', 'write the report; the extension picks the format', '.pdf or .docx')
    .option('--title <text>')
    .option('--author <text>')
    .option('--notes <text>')
    .option('--parts <list>', 'such as findings,maps,budgets (default: all)', values.listOf(String))
    .option(
      '--substances <list>',
      'those to map and chart (default: the nearest to their limits)',
      values.listOf(String),
    )
    .option('--times <list>', "the times of the report's maps, in seconds", values.listOf(values.seconds))
    .action(async (project, flags) => (await import('./output.ts')).report(project, flags))
  scenarioCommand(program, 'answers', 'give mixing zones, largest loads and the fit to observations')
    .option('--source <name>', 'only for this source')
    .option('--substance <name>', 'only for this substance')
    .option('--gauge <name>', 'only for this gauge')
    .option(...JSON_FLAG)
    .action(async (project, flags) => (await import('./answers.ts')).answers(project, flags))
  scenarioCommand(program, 'check', 'give each answer a range, from runs on coarser and finer cells')
    .option('--threads <n>', 'the most threads to use', values.wholeNumber(1, LIMITS.threads))
    .option(...JSON_FLAG)
    .action(async (project, flags) => (await import('./check.ts')).check(project, flags))
  scenarioCommand(
    program,
    'backward',
    'map what 1 kg spilled at each place would cause at an intake',
    '.csv, .tif, .slf, .nc or .vtu',
  )
    .option('--gauge <name>', 'the intake')
    .addOption(new Option('--at <x,y>', 'the intake, as a point').argParser(values.point).conflicts('gauge'))
    .option('--substance <name>', 'gives the decay')
    .option(
      '--time <seconds>',
      'when the concentration is wanted (default: the peak on a steady flow, else the end)',
      values.seconds,
    )
    .option('--spill-time <seconds>', 'when the spill happens (default: 0)', values.seconds)
    .option('--cell-size <length>', 'of a GeoTIFF, such as 5 or 10ft', values.length)
    .option(...CRS_FLAG, values.exportCrs)
    .action(async (project, flags) => (await import('./output.ts')).backward(project, flags))
}

function addInspect(program: Command): void {
  program
    .command('import')
    .description('turn a TELEMAC-2D or HEC-RAS 2D model into a case, and list what is not carried over')
    .argument('<model>', 'a steering file (.cas), or a project, plan or geometry (.prj, .p01, .g01, .hdf)')
    .requiredOption('-o, --output <case>', 'the case (.json); its files are written beside it')
    .option(...JSON_FLAG)
    .action(async (model, flags) => (await import('./import.ts')).importModel(model, flags))
  program
    .command('inspect')
    .description('say what a mesh, terrain, outline, series or project file holds')
    .argument('<file>')
    .option(...JSON_FLAG)
    .optionsGroup('For a file that leaves something open:')
    .option('--encoding <name>', 'such as windows-1252')
    .addOption(new Option('--decimal <mark>').choices(['.', ',']))
    .addOption(new Option('--date-order <order>').choices(['day-first', 'month-first']))
    .addOption(new Option('--time-unit <unit>').choices(['s', 'min', 'h', 'd']))
    .option('--unit <unit>', 'of the values, such as ft or ft3/s')
    .option('--time-column <heading>')
    .option('--column <heading>', 'or its position from 1', values.column)
    .option('--variable <name>')
    .option('--sheet <name>')
    .option('--layer <name>')
    .option('--crs <code>', 'such as EPSG:4326', values.crs)
    .action(async (file, flags) => (await import('./inspect.ts')).inspect(file, flags))
}

function addOthers(program: Command): void {
  const others = (): Promise<typeof import('./others.ts')> => import('./others.ts')
  program
    .command('validate')
    .description('run the verification cases against their exact or published values')
    .option(...JSON_FLAG)
    .action(async (flags) => (await others()).validate(flags))
  program
    .command('delete')
    .description('delete a scenario or its results, and shrink the project')
    .argument('<project>')
    .requiredOption('--scenario <name>')
    .option('--results', 'keep the scenario itself')
    .action(async (project, flags) => (await others()).remove(project, flags))
  program
    .command('examples')
    .description('list the built-in examples')
    .option(...JSON_FLAG)
    .action(async (flags) => (await others()).examples(flags))
  program
    .command('schema')
    .description("print the case file's JSON Schema")
    .action(async () => (await others()).schema())
}

function createProgram(): Command {
  const program = new Command('thalweg')
    .description('River flow and pollutant transport. With no command, opens the desktop window.')
    .version(VERSION)
    .exitOverride()
    .helpCommand(true)
    .showHelpAfterError('Add --help to see the usage.')
    .argument('[project]', 'a project or a case file to open')
    .action(async (file) => (await import('./window.ts')).openWindow(file))
  program
    .command('serve')
    .description('serve the same app to a browser on this machine, and print its address')
    .argument('[project]')
    .option('--port <n>', 'default: any that is free', values.wholeNumber(0, 65_535))
    .action(async (file, flags) => (await import('./serve.ts')).serve(file, flags))
  for (const add of [addRun, addStudy, addExport, addAnswers, addInspect, addOthers]) add(program)
  for (const command of program.commands.filter((each) => !WITHOUT_UNITS.includes(each.name())))
    command.addOption(
      new Option('--units <system>', "what is read and typed (default: the case's); --json stays SI").choices(
        ['si', 'us'],
      ),
    )
  return program.hook('preAction', (_, command) => askForUnits(command.opts().units))
}

/** 0 done, 2 bad input or usage, 1 anything else. */
function statusFor(error: unknown): number {
  if (error instanceof CommanderError) return error.exitCode === 0 ? 0 : 2
  const { kind, message, stack } = toFailure(error)
  say(
    kind === 'internal'
      ? `Thalweg has a fault of its own. Please report it with these lines:\n${stack ?? message}`
      : message,
  )
  return kind === 'input' ? 2 : 1
}

export async function perform(): Promise<void> {
  try {
    await createProgram().parseAsync()
  } catch (error) {
    process.exitCode = statusFor(error)
  }
}
