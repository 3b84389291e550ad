// A real Slurm of one node, on loopback, with a munge key, ports and folders of its own.
import { execFileSync, spawn } from 'node:child_process'
import { randomBytes } from 'node:crypto'
import { once } from 'node:events'
import { chmodSync, existsSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs'
import { createServer } from 'node:net'
import { hostname, tmpdir } from 'node:os'
import { join } from 'node:path'
import { setTimeout as sleep } from 'node:timers/promises'

export const canStartSlurm =
  process.getuid?.() === 0 &&
  ['munged', 'slurmctld', 'slurmd'].every((name) => existsSync(`/usr/sbin/${name}`))

async function freePorts(count) {
  const servers = Array.from({ length: count }, () => createServer().listen(0, '127.0.0.1'))
  await Promise.all(servers.map((server) => once(server, 'listening')))
  const ports = servers.map((server) => server.address().port)
  await Promise.all(servers.map((server) => once(server.close(), 'close')))
  return ports
}

export async function until(what, test, seconds = 100) {
  for (const end = Date.now() + 1000 * seconds; Date.now() < end; await sleep(100)) {
    const found = test()
    if (found) return found
  }
  throw new Error(`Waited in vain for ${what}.`)
}

/** Every Slurm command must be given `env`: without SLURM_CONF it would look for a controller elsewhere. */
export async function startSlurm() {
  const folder = mkdtempSync(join(tmpdir(), 'slurm-'))
  const at = (name) => join(folder, name)
  chmodSync(folder, 0o755)
  for (const name of ['state', 'spool']) mkdirSync(at(name))
  writeFileSync(at('munge.key'), randomBytes(128), { mode: 0o400 })
  const [controller, node] = await freePorts(2)
  writeFileSync(
    at('slurm.conf'),
    `ClusterName=test
SlurmctldHost=${hostname().split('.')[0]}(127.0.0.1)
SlurmctldPort=${controller}
SlurmdPort=${node}
SlurmUser=root
AuthInfo=socket=${at('munge.socket')}
CommunicationParameters=NoCtldInAddrAny,NoInAddrAny
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
MpiDefault=none
MailProg=/bin/true
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU
SchedulerParameters=batch_sched_delay=0,sched_interval=1
SlurmdParameters=config_overrides
StateSaveLocation=${at('state')}
SlurmdSpoolDir=${at('spool')}
SlurmctldPidFile=${at('slurmctld.pid')}
SlurmdPidFile=${at('slurmd.pid')}
SlurmctldLogFile=${at('slurmctld.log')}
SlurmdLogFile=${at('slurmd.log')}
NodeName=one NodeHostname=localhost NodeAddr=127.0.0.1 CPUs=2
PartitionName=usual Nodes=one Default=YES State=UP
PartitionName=other Nodes=one State=UP
`,
  )
  const env = { SLURM_CONF: at('slurm.conf') }
  const options = { env: { ...process.env, ...env } }
  const command = (name, ...args) => execFileSync(name, args, { ...options, encoding: 'utf8', stdio: 'pipe' })
  const daemons = []
  function start(name, ...args) {
    const child = spawn(`/usr/sbin/${name}`, args, { ...options, stdio: 'ignore' })
    daemons.unshift({ child, ended: once(child, 'exit') })
  }
  async function stop() {
    for (const { child, ended } of daemons) {
      child.kill()
      await ended
    }
    rmSync(folder, { recursive: true, force: true })
  }
  try {
    const files = ['socket', 'key', 'pid', 'log', 'seed'].map(
      (kind) => `--${kind === 'socket' ? kind : `${kind}-file`}=${at(`munge.${kind}`)}`,
    )
    start('munged', '--foreground', ...files)
    await until('munged', () => existsSync(at('munge.socket')), 20)
    start('slurmctld', '-D')
    start('slurmd', '-D', '-N', 'one')
    await until('the node', () => command('sinfo', '--noheader', '--format=%T').trim() === 'idle', 60)
  } catch (error) {
    const logs = ['slurmctld.log', 'slurmd.log']
      .map(at)
      .filter(existsSync)
      .map((path) => readFileSync(path, 'utf8'))
    await stop()
    throw new Error([error.message, ...logs].join('\n'), { cause: error })
  }
  return { env, command, stop }
}
