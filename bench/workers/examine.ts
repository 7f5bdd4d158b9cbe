// Times the format code inside workerd, whose Buffer and hashes are not Node's.

import { sha256Hex } from '../../src/core/secrets.ts'
import { cleanMetadata } from '../../src/formats/clean.ts'
import { inspect } from '../../src/formats/inspect.ts'

function timed<Result>(work: () => Result): [ms: number, result: Result] {
  // On Cloudflare this clock stands still between calls to the outside. Locally it runs.
  const start = performance.now()
  const result = work()
  return [performance.now() - start, result]
}

export default {
  async fetch(request: Request): Promise<Response> {
    const photo = new Uint8Array(await request.arrayBuffer())
    const [examineMs, { locationRemoved }] = timed(() =>
      cleanMetadata(photo, inspect(photo, ['jpeg']).format, 'no-location'),
    )
    const [hashMs] = timed(() => sha256Hex([photo]))
    return Response.json({ examineMs, hashMs }, { status: locationRemoved ? 200 : 500 })
  },
}
