import { once } from 'node:events'
import type { Host } from './host.ts'

const ANSWER_TIMEOUT_MS = 30_000

interface HeapUsage {
  totalSize: number
  embedderHeapUsedSize: number
  backingStorageSize: number
}

/** V8's account of the Worker's own isolate: its heap and its buffers. The host needs an inspector. */
export async function isolateBytes({ miniflare }: Host): Promise<number> {
  const signal = AbortSignal.timeout(ANSWER_TIMEOUT_MS)
  const socket = new WebSocket(new URL('/core:user:bench', await miniflare.getInspectorURL()))
  try {
    await once(socket, 'open', { signal })
    socket.send(JSON.stringify({ id: 1, method: 'Runtime.getHeapUsage' }))
    for (;;) {
      const [{ data }] = await once(socket, 'message', { signal })
      const { id, result }: { id?: number; result: HeapUsage } = JSON.parse(data)
      if (id === 1)
        return result.totalSize + result.embedderHeapUsedSize + result.backingStorageSize
    }
  } finally {
    socket.close()
  }
}
