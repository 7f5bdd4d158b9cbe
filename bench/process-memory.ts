// The kernel's account of workerd's memory. Its peak is exact, where sampling would miss one.

import { readdirSync, readFileSync, readlinkSync, writeFileSync } from 'node:fs'

/** Writing this to `clear_refs` sets the peak back to the present size: see proc(5). */
const RESET_PEAK = '5'

/** The one workerd that this process has running. */
export function workerdPid(): number {
  const children = readdirSync('/proc/self/task').flatMap((task) =>
    readFileSync(`/proc/self/task/${task}/children`, 'utf8').split(' ').filter(Boolean),
  )
  const [pid, another] = children.filter((child) =>
    readlinkSync(`/proc/${child}/exe`).endsWith('workerd'),
  )
  if (!pid || another) throw new Error('Expected exactly one workerd process')
  return Number(pid)
}

function statusBytes(pid: number, field: 'VmRSS' | 'VmHWM'): number {
  const status = readFileSync(`/proc/${pid}/status`, 'utf8')
  return Number(new RegExp(`${field}:\\s*(\\d+) kB`).exec(status)?.[1]) * 1024
}

/** How far the process's resident memory rose, at most, while `work` ran. */
export async function peakGrowthBytes(pid: number, work: () => Promise<unknown>): Promise<number> {
  writeFileSync(`/proc/${pid}/clear_refs`, RESET_PEAK)
  const before = statusBytes(pid, 'VmRSS')
  await work()
  return statusBytes(pid, 'VmHWM') - before
}
