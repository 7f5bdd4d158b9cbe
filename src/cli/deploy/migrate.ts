import { mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { PACKAGE_ROOT } from '../project.ts'
import { parseJsonOutput, requireOk, type Wrangler } from '../wrangler.ts'

const FAILURE = 'The migration failed'
const MIGRATIONS = join(PACKAGE_ROOT, 'migrations')

/** Applies the migrations that the remote database lacks. */
export async function migrateRemote(wrangler: Wrangler): Promise<void> {
  const result = await wrangler(['d1', 'migrations', 'apply', 'DB', '--remote'])
  // D1's query endpoint has been reported to cut triggers apart, where its import endpoint does not.
  if (!result.ok && result.stderr.includes('incomplete input')) await importPending(wrangler)
  else requireOk(result, FAILURE)
}

async function importPending(wrangler: Wrangler): Promise<void> {
  const execute = ['d1', 'execute', 'DB', '--remote', '--yes']
  const listing = await wrangler([
    ...execute,
    '--json',
    '--command',
    'SELECT name FROM d1_migrations',
  ])
  requireOk(listing, FAILURE)
  const applied = parseJsonOutput<{ results: { name: string }[] }[]>(listing.stdout)
    .flatMap(({ results }) => results)
    .map(({ name }) => name)

  const scratch = mkdtempSync(join(tmpdir(), 'tintype-'))
  try {
    for (const name of readdirSync(MIGRATIONS).sort()) {
      if (!name.endsWith('.sql') || applied.includes(name)) continue
      const file = join(scratch, name)
      const record = `INSERT INTO d1_migrations (name) VALUES ('${name}');`
      writeFileSync(file, `${readFileSync(join(MIGRATIONS, name), 'utf8')}\n${record}\n`)
      requireOk(await wrangler([...execute, '--file', file]), FAILURE)
    }
  } finally {
    rmSync(scratch, { recursive: true, force: true })
  }
}
