// The flags of `thalweg study`.
import { Option, type Command } from 'commander'
import { LIMITS } from '../../../solver/index.ts'
import * as values from './values.ts'

export function addStudy(program: Command): void {
  program
    .command('study')
    .description('run variations, samples or a calibration of a case, or go on with a study in a project')
    .argument('<file>', 'a study (.json), or a project (.thalweg)')
    .argument('[sbatch options...]', 'after --, as in: --slurm -- --partition=short --time=30')
    .option('-o, --output <project>', 'the project for a study file: created, or added to')
    .option('--study <name>', "which of a project's studies (default: the latest)")
    .option(
      '--threads <n>',
      "the most threads to use (default: the machine's cores)",
      values.wholeNumber(1, LIMITS.threads),
    )
    .option('--slurm', 'submit the runs as Slurm job arrays, and wait for them')
    .addOption(
      new Option('--sbatch <option>', 'passed to sbatch (may be repeated)')
        .argParser(values.repeated)
        .implies({ slurm: true }),
    )
    .addOption(
      new Option('--detach', 'submit and leave; the same command later merges the results').implies({
        slurm: true,
      }),
    )
    .option('--adopt', "put a calibration's best values into its scenario, and run that")
    .option('--delete', 'delete the study from the project, with its variations')
    .option('--json', 'print JSON')
    .action(async (file, options, flags) => (await import('./study.ts')).study(file, options, flags))
  program
    .command('study-task', { hidden: true })
    .argument('<orders>')
    .argument('<index>')
    .action(async (orders, index) => (await import('./study.ts')).studyTask(orders, Number(index)))
}

export const addStudyExport = (command: Command): Command =>
  command
    .addOption(
      new Option('--study <name>', 'a row for each run of the study, or its map of chances').conflicts([
        ...Object.keys(values.EXPORT_SUBJECTS),
        ...['scenario', 'time', 'variable', 'levels', 'unfinished'],
      ]),
    )
    .option('--chances', "with --study, a .csv of each node's chance of passing a threshold")
