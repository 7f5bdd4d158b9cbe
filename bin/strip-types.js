// Node strips types everywhere but inside node_modules. Doing it here means that the package
// needs no build step, and that a clone, a tarball and a git install all run the same files.
import { readFileSync } from 'node:fs'
import { registerHooks, stripTypeScriptTypes } from 'node:module'

const SOURCES = new URL('../src/', import.meta.url).href

/** @param {string} source */
function stripQuietly(source) {
  // The first call warns that the function is experimental, which a user can do nothing about.
  const { emitWarning } = process
  process.emitWarning = () => {}
  try {
    return stripTypeScriptTypes(source)
  } finally {
    process.emitWarning = emitWarning
  }
}

if (SOURCES.includes('/node_modules/')) {
  registerHooks({
    load(url, context, nextLoad) {
      if (!url.startsWith(SOURCES) || !url.endsWith('.ts')) return nextLoad(url, context)
      const source = stripQuietly(readFileSync(new URL(url), 'utf8'))
      return { format: 'module', source, shortCircuit: true }
    },
  })
}
