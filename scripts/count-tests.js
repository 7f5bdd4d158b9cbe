// Prints "N passed, N failed" from vitest's JSON report, as the last line of a CI run.
import { existsSync, readFileSync } from 'node:fs'

/** @typedef {{ status: string, assertionResults: { status: string }[] }} FileResult */

const [report = ''] = process.argv.slice(2)
/** @type {FileResult[]} */
const files = existsSync(report) ? JSON.parse(readFileSync(report, 'utf8')).testResults : []

let passed = 0
let failed = 0
for (const { status, assertionResults } of files) {
  const failures = assertionResults.filter((test) => test.status === 'failed').length
  passed += assertionResults.filter((test) => test.status === 'passed').length
  // A file that cannot be loaded, or whose set-up throws, has no failed test to count.
  failed += status === 'failed' ? Math.max(failures, 1) : failures
}
console.log(`${passed} passed, ${failed} failed`)
