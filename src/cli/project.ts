import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { fileURLToPath } from 'node:url'

/** Where Tintype's own files are: a clone, or a folder in node_modules. Only ever read. */
export const PACKAGE_ROOT = fileURLToPath(new URL('../..', import.meta.url))

export const VERSION: string = JSON.parse(
  readFileSync(join(PACKAGE_ROOT, 'package.json'), 'utf8'),
).version

/** A path among the command's working files, which it keeps in the user's folder. */
export function workPath(folder: string, ...names: string[]): string {
  return join(folder, '.tintype', ...names)
}
