// node:http costs the client less than fetch does, which leaves more of the machine to the Worker.

import { Agent, type IncomingHttpHeaders, request } from 'node:http'
import { ADMIN_TOKEN, type Host } from './host.ts'

const REQUEST_TIMEOUT_MS = 60_000
const BOUNDARY = '----BenchBoundary7MA4YWxkTrZu0gW'

/** Workerd closes an idle connection after five seconds, so the client lets go of it sooner. */
const agent = new Agent({ keepAlive: true, timeout: 2000 })

export interface Call {
  url: string
  method?: string
  headers?: Record<string, string>
  /** In pieces, so that a large picture is not copied for each call. */
  body?: Uint8Array[]
  /** Sends no Content-Length. */
  isChunked?: boolean
}

export interface Reply {
  status: number
  headers: IncomingHttpHeaders
  bytes: number
  /** Empty unless the reply is JSON. */
  json: string
}

export function send({ url, method, headers, body = [], isChunked }: Call): Promise<Reply> {
  const length = body.reduce((sum, piece) => sum + piece.length, 0)
  const options = {
    agent,
    method,
    headers: { ...headers, ...(length > 0 && !isChunked && { 'Content-Length': length }) },
    signal: AbortSignal.timeout(REQUEST_TIMEOUT_MS),
  }
  return new Promise((resolve, reject) => {
    const outgoing = request(url, options, (incoming) => {
      const { statusCode: status = 0, headers } = incoming
      const reply = { status, headers, bytes: 0, json: '' }
      const isJson = headers['content-type']?.includes('json')
      incoming.on('data', (chunk: Buffer) => {
        reply.bytes += chunk.length
        if (isJson) reply.json += chunk
      })
      incoming.on('end', () => resolve(reply)).on('error', reject)
    })
    outgoing.on('error', reject)
    for (const piece of body) outgoing.write(piece)
    outgoing.end()
  })
}

/** Sends every call, `connections` at a time, and fails unless each is answered with `status`. */
export async function sendAll(
  calls: Call[],
  { connections = 1, status }: { connections?: number; status: number },
): Promise<{ ms: number; replies: Reply[] }> {
  const queue = calls.values()
  const replies: Reply[] = []
  async function drain(): Promise<void> {
    for (const call of queue) {
      const reply = await send(call)
      if (reply.status !== status) throw new Error(`${call.url} gave ${reply.status} ${reply.json}`)
      replies.push(reply)
    }
  }
  const start = performance.now()
  await Promise.all(Array.from({ length: connections }, drain))
  return { ms: performance.now() - start, replies }
}

export function rawUpload({ url }: Host, file: Uint8Array[]): Call {
  return {
    url: `${url}/upload?name=IMG_0042.jpg`,
    method: 'POST',
    headers: { Authorization: `Bearer ${ADMIN_TOKEN}`, 'Content-Type': 'image/jpeg' },
    body: file,
  }
}

export function multipartUpload({ url }: Host, file: Uint8Array[]): Call {
  const head = [
    `--${BOUNDARY}`,
    'Content-Disposition: form-data; name="file"; filename="IMG_0042.jpg"',
    'Content-Type: image/jpeg',
  ]
  return {
    url: `${url}/upload`,
    method: 'POST',
    headers: {
      Authorization: `Bearer ${ADMIN_TOKEN}`,
      'Content-Type': `multipart/form-data; boundary=${BOUNDARY}`,
    },
    body: [
      Buffer.from(`${head.join('\r\n')}\r\n\r\n`),
      ...file,
      Buffer.from(`\r\n--${BOUNDARY}--\r\n`),
    ],
  }
}
