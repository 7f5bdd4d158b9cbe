import { spawnSync } from 'node:child_process'
import { existsSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { setImmediate as tick } from 'node:timers/promises'
import { expect, test } from 'vitest'
import { withFileLock } from '../../src/cli/file-lock.js'
import { tempFolder } from '../support/local-host.ts'

test('holders take turns', async () => {
  const path = join(tempFolder(), 'new-folder', 'lock')
  const events: string[] = []
  const hold = () =>
    withFileLock(path, async () => {
      events.push('in')
      await tick()
      events.push('out')
    })
  await Promise.all([hold(), hold()])
  expect(events).toEqual(['in', 'out', 'in', 'out'])
})

test("a dead process's lock is taken over", async () => {
  const path = join(tempFolder(), 'lock')
  writeFileSync(path, String(spawnSync(process.execPath, ['--version']).pid))
  expect(await withFileLock(path, () => 'done')).toBe('done')
})

test('a failure releases the lock', async () => {
  const path = join(tempFolder(), 'lock')
  await expect(withFileLock(path, () => Promise.reject(new Error('no')))).rejects.toThrow('no')
  expect(existsSync(path)).toBe(false)
})
