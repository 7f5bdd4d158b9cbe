import { readFileSync } from 'node:fs'
import { basename, join } from 'node:path'
import { runChild } from '../bin/current-node.js'
import { withFileLock } from '../src/cli/file-lock.js'

/** @typedef {{ version?: string, dev?: boolean, optional?: boolean, devOptional?: boolean }} Entry */
/** @typedef {Record<string, Entry>} Packages */
/** @typedef {'runtime' | 'development'} Needs */

const INSTALL_RECORD = join('node_modules', '.package-lock.json')

/**
 * Whether node_modules holds what the lock file names. npm writes its own record of an install
 * last, so this also sees an install that was interrupted, or one that was made by hand.
 * @param {string} root
 * @param {Needs} needs
 */
export function isInstalled(root, needs) {
  const installed = readPackages(join(root, INSTALL_RECORD))
  const wanted = readPackages(join(root, 'package-lock.json')) ?? {}
  if (!installed) return false
  return Object.entries(wanted).every(([path, { version, dev, optional, devOptional }]) => {
    if (path === '' || (dev && needs === 'runtime')) return true
    // Optional packages are mostly binaries for other platforms.
    return installed[path] ? installed[path].version === version : optional || devOptional
  })
}

/**
 * Installs the dependencies if they are missing or out of date. The development tools are most
 * of the download, so someone who only runs a host does not wait for them.
 * @param {string} root
 * @param {Needs} needs
 */
export async function ensureInstalled(root, needs) {
  if (isInstalled(root, needs)) return
  await withFileLock(join(root, '.tintype', 'install.lock'), async () => {
    if (isInstalled(root, needs)) return
    console.error('Installing the dependencies. This happens once, and again when they change.')
    const installed = readPackages(join(root, INSTALL_RECORD))
    const withTools =
      needs === 'development' || Object.values(installed ?? {}).some(({ dev }) => dev)
    const args = [
      // `npm ci` empties node_modules first, and a running host or this very Node may be in there.
      ...(installed ? ['install', '--no-save'] : ['ci']),
      withTools ? '--include=dev' : '--omit=dev',
      // On Node 20 npm warns of each package that wants a newer Node, which is on its way.
      '--loglevel=error',
      '--no-audit',
      '--no-fund',
    ]
    if ((await runNpm(args, root)) !== 0) {
      throw new Error('The install failed: mend what npm reports above, then run this again.')
    }
  })
}

/**
 * @param {string[]} args
 * @param {string} cwd
 */
function runNpm(args, cwd) {
  // npm's output goes to stderr, since stdout is the task's.
  /** @type {import('node:child_process').SpawnOptions} */
  const options = { cwd, stdio: ['ignore', 2, 2] }
  const { npm_execpath: npm = '', npm_node_execpath: node = process.execPath } = process.env
  if (basename(npm) === 'npm-cli.js') return runChild(node, [npm, ...args], options)
  // Not started by npm. On Windows npm is a batch file, which only a shell can run.
  return runChild(['npm', ...args].join(' '), [], { ...options, shell: true })
}

/**
 * @param {string} path
 * @returns {Packages | undefined}
 */
function readPackages(path) {
  try {
    return JSON.parse(readFileSync(path, 'utf8')).packages
  } catch {
    return undefined
  }
}
