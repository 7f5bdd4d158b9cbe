// The rows that D1 reads for each route and for the cron, as the library grows.

import type { WorkerModule } from '../../src/cli/serve/bundle.ts'
import { jpegWithPosition } from '../../test/fixtures/jpeg.ts'
import { buildWorker } from '../build.ts'
import type { Figure } from '../figures.ts'
import { startHost, temporaryFolder } from '../host.ts'
import { Caller, type Sample } from '../rows/caller.ts'
import { fillPath, LAST_ROUTES, SAMPLES } from '../rows/samples.ts'
import { PERIOD, seedLibrary, templateOptions } from '../rows/seed.ts'

const SIZES = [1000, 100_000, 1_000_000]
/** More than a cron run removes. */
const EXPIRED_IMAGES = 250

/** A seek that ends at the edge of an index reads a row less, and ids are random. */
export function isFlat(small: number, large: number): boolean {
  return large <= small * 1.05 + 3
}

/** Rows read, by request, on a library of `size` images. `modules` are count-rows.ts, built. */
export async function rowsReadAt(
  modules: WorkerModule[],
  size: number,
): Promise<Map<string, number>> {
  const photo = await jpegWithPosition()
  using folder = temporaryFolder()
  {
    await using host = await startHost({ modules, folder: folder.path })
    for (let place = 0; place < PERIOD; place++) {
      await new Caller(host, photo).image({
        query: String(new URLSearchParams(templateOptions(place))),
      })
    }
  }
  seedLibrary(folder.path, size)
  await using host = await startHost({ modules, folder: folder.path })
  return await callEverything(new Caller(host, photo))
}

async function callEverything(caller: Caller): Promise<Map<string, number>> {
  const db = await caller.host.miniflare.getD1Database('DB')
  const get = async (path: string) => JSON.parse((await caller.call('GET', path)).json)
  const counts = new Map<string, number>()
  const problems: string[] = []

  async function count(name: string, work: () => Promise<unknown>): Promise<void> {
    // What earlier calls left in the outbox comes due by the clock, not by the library's size.
    await db.prepare('DELETE FROM purges').run()
    const before = await get('/bench/rows-read')
    await work().catch((error) => problems.push(error.message))
    counts.set(name, (await get('/bench/rows-read')) - before)
  }

  async function countRoute(route: string): Promise<void> {
    const [method = '', pattern = ''] = route.split(' ')
    const samples = [SAMPLES[route] ?? {}].flat()
    for (const given of samples) {
      const sample: Sample = typeof given === 'function' ? await given(caller) : given
      const path = sample.path ?? (await fillPath(caller, pattern))
      const query = samples.length > 1 && sample.query?.replace(/&ids=.*/, '')
      const name = `${method} ${sample.path ?? pattern}${query ? `?${query}` : ''}`
      await count(name, () => caller.call(method, path, sample))
    }
  }

  const routes: string[] = await get('/bench/routes')
  const cron = () => caller.call('GET', '/bench/cron')
  await count('The cron, idle', cron)
  // Reads go first, before the writes have changed the library.
  const turn = (route: string): number =>
    route.startsWith('GET') ? 0 : LAST_ROUTES.includes(route) ? 2 : 1
  for (const route of routes.toSorted((a, b) => turn(a) - turn(b))) await countRoute(route)
  await db
    .prepare(`UPDATE images SET expires_at = 1 WHERE seq IN (SELECT seq FROM images
      WHERE owner_id = 'owner' LIMIT ${EXPIRED_IMAGES})`)
    .run()
  await count('The cron, with a backlog', cron)

  problems.push(...Object.keys(SAMPLES).filter((route) => !routes.includes(route)))
  if (problems.length > 0) {
    throw new Error(`These need mending in bench/rows/samples.ts:\n${problems.join('\n')}`)
  }
  return counts
}

export async function rowsRead(): Promise<Figure[]> {
  const { modules } = await buildWorker('bench/workers/count-rows.ts')
  const bySize: Map<string, number>[] = []
  for (const size of SIZES) bySize.push(await rowsReadAt(modules, size))

  const columns = (values: number[]): string =>
    values.map((value) => value.toLocaleString('en-US').padStart(10)).join('')
  const figures = [...(bySize[0]?.keys() ?? [])].map((name): Figure => {
    const rows = bySize.map((counts) => counts.get(name) ?? Number.NaN)
    const isMet = isFlat(rows[0] ?? 0, Math.max(...rows))
    return { name, measured: columns(rows), target: { text: 'flat', isMet } }
  })
  return [{ name: 'Images in the library', measured: columns(SIZES) }, ...figures]
}
