import { existsSync, readFileSync } from 'node:fs'
import { basename, join } from 'node:path'
import { runChild } from '../bin/current-node.js'
import { withFileLock } from '../src/cli/file-lock.js'

/** @typedef {Record<string, { version?: string, optional?: boolean }>} Packages */

/**
 * Whether node_modules holds what the lock file names. npm writes its own record of an install
 * last, so this also sees an install that was interrupted, or one that was made by hand.
 * @param {string} root
 */
export function isInstalled(root) {
  const installed = readPackages(join(root, 'node_modules', '.package-lock.json'))
  const wanted = readPackages(join(root, 'package-lock.json')) ?? {}
  if (!installed) return false
  return Object.entries(wanted).every(([path, { version, optional }]) => {
    if (path === '') return true
    // Optional packages are mostly binaries for other platforms.
    return installed[path] ? installed[path].version === version : optional
  })
}

/**
 * Installs the dependencies if they are missing or out of date.
 * @param {string} root
 */
export async function ensureInstalled(root) {
  if (isInstalled(root)) return
  await withFileLock(join(root, '.tintype', 'install.lock'), async () => {
    if (isInstalled(root)) return
    console.error('Installing the dependencies. This happens once, and again when they change.')
    // `npm ci` empties node_modules first, and a running host or this very Node may be in there.
    const updating = existsSync(join(root, 'node_modules', '.package-lock.json'))
    const command = updating ? ['install', '--no-save'] : ['ci']
    if ((await runNpm([...command, '--include=dev', '--no-audit', '--no-fund'], root)) !== 0) {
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
