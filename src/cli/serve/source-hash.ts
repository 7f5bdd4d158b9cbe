import { createHash } from 'node:crypto'
import { existsSync, globSync, readFileSync, statSync } from 'node:fs'
import { join } from 'node:path'
import { fileURLToPath } from 'node:url'
import { PACKAGE_ROOT } from '../project.ts'

const BUNDLE_INPUTS = ['{src,public,migrations}/**', 'wrangler.toml', '{tsconfig,package}.json']
/** npm's record of the versions that it installed. */
const INSTALLED_VERSIONS = fileURLToPath(
  new URL('../.package-lock.json', import.meta.resolve('wrangler/package.json')),
)
const HASH_LENGTH = 16

/** Changes whenever something that goes into the bundle does. */
export function sourceHash(root = PACKAGE_ROOT): string {
  const hash = createHash('sha256')
  for (const name of globSync(BUNDLE_INPUTS, { cwd: root }).sort()) {
    const path = join(root, name)
    if (statSync(path, { throwIfNoEntry: false })?.isFile()) {
      hash.update(`\0${name}\0`).update(readFileSync(path))
    }
  }
  if (existsSync(INSTALLED_VERSIONS)) hash.update(readFileSync(INSTALLED_VERSIONS))
  return hash.digest('hex').slice(0, HASH_LENGTH)
}
