import { readdirSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import type { Miniflare } from 'miniflare'
import { CommandError, sentenceFor } from '../command-error.ts'

type Database = Awaited<ReturnType<Miniflare['getD1Database']>>

export interface Migration {
  name: string
  statements: string[]
}

// Wrangler's own table, so that `wrangler d1 migrations list --local` agrees with us.
const CREATE_LEDGER = `CREATE TABLE IF NOT EXISTS d1_migrations (
  id INTEGER PRIMARY KEY AUTOINCREMENT,
  name TEXT UNIQUE,
  applied_at TIMESTAMP DEFAULT CURRENT_TIMESTAMP NOT NULL
)`

export function readMigrations(folder: string, split: (sql: string) => string[]): Migration[] {
  return readdirSync(folder)
    .filter((name) => name.endsWith('.sql'))
    .sort()
    .map((name) => ({ name, statements: split(readFileSync(join(folder, name), 'utf8')) }))
}

/** Applies the migrations that the local database lacks, each in one transaction. */
export async function migrate(database: Database, migrations: Migration[]): Promise<void> {
  await database.prepare(CREATE_LEDGER).run()
  const applied = (await database.prepare('SELECT name FROM d1_migrations').raw()).flat()
  for (const { name, statements } of migrations) {
    if (applied.includes(name)) continue
    try {
      await database.batch([
        ...statements.map((statement) => database.prepare(statement)),
        database.prepare('INSERT INTO d1_migrations (name) VALUES (?)').bind(name),
      ])
    } catch (error) {
      throw new CommandError(`The migration ${name} failed: ${sentenceFor(error)}`)
    }
  }
}
