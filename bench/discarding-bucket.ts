// The local R2 simulator shares workerd's process with the Worker, and has buffers of its own. For
// measuring memory, the real R2 binding talks to this instead: it reads each write and keeps none.

import { once } from 'node:events'
import { createServer } from 'node:http'
import type { AddressInfo } from 'node:net'
import { setTimeout } from 'node:timers/promises'

/** A real bucket takes its time, and all the while the Worker holds the upload. */
const WRITE_MS = 300

export interface DiscardingBucket extends AsyncDisposable {
  url: URL
}

export async function startDiscardingBucket(): Promise<DiscardingBucket> {
  const server = createServer(async (request, response) => {
    let size = 0
    for await (const chunk of request) size += chunk.length
    await setTimeout(WRITE_MS)
    const object = { name: 'discarded', version: '1', size, etag: '0', uploaded: Date.now() }
    response.end(JSON.stringify(object))
  })
  await once(server.listen(0, '127.0.0.1'), 'listening')
  return {
    url: new URL(`http://127.0.0.1:${(server.address() as AddressInfo).port}`),
    async [Symbol.asyncDispose]() {
      server.closeAllConnections()
      await server[Symbol.asyncDispose]()
    },
  }
}
