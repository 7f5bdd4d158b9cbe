import { once } from 'node:events'
import { setTimeout } from 'node:timers/promises'
import type { Host } from './host.ts'

const TIMEOUT_MS = 120_000
const SAMPLE_MS = 25

interface HeapUsage {
  totalSize: number
  embedderHeapUsedSize: number
  backingStorageSize: number
}

async function isolateBytes(socket: WebSocket, signal: AbortSignal): Promise<number> {
  socket.send(JSON.stringify({ id: 1, method: 'Runtime.getHeapUsage' }))
  for (;;) {
    const [{ data }] = await once(socket, 'message', { signal })
    const { id, result }: { id?: number; result: HeapUsage } = JSON.parse(data)
    if (id === 1) return result.totalSize + result.embedderHeapUsedSize + result.backingStorageSize
  }
}

/**
 * The most that V8 counted for the Worker's own isolate, heap and buffers, in samples taken while
 * `work` ran. The host needs an inspector.
 */
export async function peakIsolateBytes(host: Host, work: () => Promise<unknown>): Promise<number> {
  const signal = AbortSignal.timeout(TIMEOUT_MS)
  const socket = new WebSocket(new URL('/core:user:bench', await host.miniflare.getInspectorURL()))
  await once(socket, 'open', { signal })
  let peak = 0
  let isDone = false
  async function sample(): Promise<void> {
    for (; !isDone; await setTimeout(SAMPLE_MS)) {
      peak = Math.max(peak, await isolateBytes(socket, signal))
    }
  }
  const worked = work().finally(() => {
    isDone = true
  })
  await Promise.all([worked, sample()]).finally(() => socket.close())
  return peak
}
