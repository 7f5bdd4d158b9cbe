import { readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { fileURLToPath } from 'node:url'
import { tempFolder } from '../../support/local-host.ts'
import { fakeHost } from './fake-host.ts'
import type { FakeAccount } from './fake-wrangler.ts'

export const FAKE_WRANGLER = fileURLToPath(new URL('fake-wrangler.ts', import.meta.url))

/** A new Cloudflare account, as the fake wrangler sees it. */
export async function fakeAccount(initial: Partial<FakeAccount> = {}) {
  const host = await fakeHost()
  const statePath = join(tempFolder(), 'account.json')
  const write = (state: FakeAccount) => writeFileSync(statePath, JSON.stringify(state))
  const state = (): FakeAccount => JSON.parse(readFileSync(statePath, 'utf8'))
  write({
    loggedIn: true,
    accounts: [{ id: 'account1', name: 'Personal' }],
    r2Enabled: true,
    buckets: [],
    databases: [],
    address: host.url,
    calls: [],
    ...initial,
  })
  return {
    host,
    env: { TINTYPE_WRANGLER: FAKE_WRANGLER, FAKE_WRANGLER_STATE: statePath },
    state,
    change: (changes: Partial<FakeAccount>) => write({ ...state(), ...changes }),
  }
}
