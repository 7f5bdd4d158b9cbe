// Runs in workerd, in front of the local host, and does two things that Cloudflare's edge would.

/** Miniflare itself answers on /cdn-cgi/local/scheduled only. */
const CRON_PATH = '/cdn-cgi/handler/scheduled'
/** Workerd discards this much of an unread body. With more, it resets the connection. */
const DISCARDED_BY_WORKERD_BYTES = 64 * 1024
const CHUNK_BYTES = 256 * 1024
const MAX_DISCARD_MS = 2_000

export default {
  fetch(request, { WORKER }) {
    const url = new URL(request.url)
    if (url.pathname === CRON_PATH) return runCron(WORKER, url.searchParams)
    const length = Number(request.headers.get('Content-Length') ?? Number.POSITIVE_INFINITY)
    if (!request.body || length <= DISCARDED_BY_WORKERD_BYTES) return WORKER.fetch(request)
    return forwardUpload(WORKER, request, length)
  },
}

async function runCron(worker, query) {
  const { outcome } = await worker.scheduled({
    cron: query.get('cron') ?? undefined,
    scheduledTime: query.has('time') ? new Date(Number(query.get('time'))) : undefined,
  })
  return new Response(outcome, { status: outcome === 'ok' ? 200 : 500 })
}

/**
 * A client that is still sending when a 401 or 413 comes would see a broken pipe, not the answer.
 * So the answer goes out at once, but is not ended until the rest of the upload has been read.
 */
async function forwardUpload(worker, request, length) {
  const upload = Number.isFinite(length)
    ? new FixedLengthStream(length)
    : new IdentityTransformStream()
  const answered = worker.fetch(new Request(request, { body: upload.readable }))
  const allRead = relay(request.body, upload.writable, answered)
  const response = await answered
  if (response.ok) return response

  const bytes = new Uint8Array(await response.arrayBuffer())
  const answer = new FixedLengthStream(bytes.length)
  const writer = answer.writable.getWriter()
  Promise.all([writer.write(bytes), Promise.race([allRead, scheduler.wait(MAX_DISCARD_MS)])])
    .then(() => writer.close())
    .catch(() => {})
  return new Response(answer.readable, response)
}

/** Reads `source` to its end, passing it on for as long as the Worker wants it. */
async function relay(source, sink, answered) {
  const reader = source.getReader({ mode: 'byob' })
  const writer = sink.getWriter()
  let wanted = true
  const giveUp = () => {
    wanted = false
  }
  const unwanted = answered.then(giveUp, giveUp)
  try {
    let buffer = new ArrayBuffer(CHUNK_BYTES)
    while (true) {
      const { done, value } = await reader.read(new Uint8Array(buffer))
      if (done) break
      if (wanted) await Promise.race([writer.write(value).catch(giveUp), unwanted])
      buffer = value.buffer
    }
    writer.close().catch(giveUp)
  } catch (error) {
    // The client left. The Worker must see an error, never a shorter upload.
    writer.abort(error).catch(giveUp)
  }
}
