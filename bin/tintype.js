#!/usr/bin/env node
// Runs on Node 20, so it is plain JavaScript and imports the command only on a Node that can.
import { fileURLToPath } from 'node:url'
import { findCurrentNode, runChild } from './current-node.js'
import { endWithParent } from './end-with-parent.js'

endWithParent()
const node = findCurrentNode()

if (node === process.execPath) {
  await import('./strip-types.js')
  await import('../src/cli/main.ts')
} else {
  process.exitCode = await runChild(node, [
    fileURLToPath(import.meta.url),
    ...process.argv.slice(2),
  ])
}
