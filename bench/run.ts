// `npm run bench`: every part, or those that are named. docs/speed.md has the methods.

import { availableParallelism, cpus, loadavg } from 'node:os'
import { Argument, Command } from 'commander'
import type { Figure } from './figures.ts'
import { bundleSize } from './parts/bundle.ts'
import { uploadMemory } from './parts/memory.ts'
import { hitThroughput, missThroughput, uploadThroughput } from './parts/throughput.ts'
import { multipartTime, timeBySize, validationTime } from './parts/upload-time.ts'
import { formatTable } from './table.ts'

const PART_TIMEOUT_MINUTES = 15

const PARTS: Record<string, () => Promise<Figure[]>> = {
  hit: hitThroughput,
  miss: missThroughput,
  upload: uploadThroughput,
  validate: validationTime,
  multipart: multipartTime,
  size: timeBySize,
  memory: uploadMemory,
  bundle: bundleSize,
}

function describe({ name, measured, target }: Figure): string[] {
  return [name, measured, ...(target ? [target.text, target.isMet ? 'met' : 'MISSED'] : [])]
}

/** True if the part ran, and met its targets. */
async function run(name: string, part: () => Promise<Figure[]>): Promise<boolean> {
  console.log(`\n${name}`)
  const deadline = setTimeout(() => {
    console.error(`  Gave up after ${PART_TIMEOUT_MINUTES} minutes.`)
    process.exit(1)
  }, PART_TIMEOUT_MINUTES * 60_000)
  try {
    const figures = await part()
    console.log(formatTable(figures.map(describe)))
    return figures.every(({ target }) => target?.isMet ?? true)
  } catch (error) {
    console.error(`  Failed: ${error instanceof Error ? error.message : error}`)
    return false
  } finally {
    clearTimeout(deadline)
  }
}

const { args } = new Command('npm run bench --')
  .description('Measures the deploy bundle on local workerd. Exits with 1 if a target is missed.')
  .addArgument(new Argument('[parts...]', 'all, unless some are named').choices(Object.keys(PARTS)))
  .parse()

const load = loadavg()[0]?.toFixed(2)
console.log(`${availableParallelism()} cores of ${cpus()[0]?.model}, load ${load}`)
console.log('A ratio is the median of its rounds, with the middle half of them in brackets.')
for (const [name, part] of Object.entries(PARTS)) {
  if ((args.length === 0 || args.includes(name)) && !(await run(name, part))) process.exitCode = 1
}
