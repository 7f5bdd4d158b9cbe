import { problem, stubServer } from './stub-server.ts'

export interface HostFaults {
  /** The headers of each view. By default, those of a hit at Cloudflare's edge. */
  viewHeaders?: Record<string, string>
  blocksHotlinks?: boolean
  altersBytes?: boolean
  noThumbnails?: boolean
  neverPurges?: boolean
  storageDown?: boolean
}

/** What a doctor sees of a deployed host, with faults that a local one cannot be given. */
export async function fakeHost(faults: HostFaults = {}) {
  const viewHeaders = faults.viewHeaders ?? { 'Cf-Ray': '1-LHR', 'Cf-Cache-Status': 'HIT' }
  const seen = { tokens: new Set<string>(), deleted: false }
  let stored = new ArrayBuffer(0)

  const url: string = await stubServer(async (request) => {
    const { pathname } = new URL(request.url)
    const token = request.headers.get('Authorization')?.replace('Bearer ', '')
    if (token) seen.tokens.add(token)
    if (faults.storageDown)
      return problem(503, 'unavailable', 'R2 is down.', { 'Retry-After': '60' })
    if (pathname === '/healthz' || pathname === '/api/v1/me') return Response.json({})
    if (pathname === '/api/v1/images') {
      if (!token) return problem(401, 'unauthorized', 'Send a token.')
      stored = await request.arrayBuffer()
      seen.deleted = false
      const links = { url: `${url}/i/a.png`, thumbnailUrl: `${url}/i/a/thumb.jpg` }
      return Response.json({ ...links, deleteUrl: `${url}/d/a/secret` }, { status: 201 })
    }
    if (request.method === 'DELETE') {
      seen.deleted = true
      return new Response(null, { status: 204 })
    }
    if (seen.deleted && !faults.neverPurges) return problem(404, 'not_found', 'Gone.')
    if (faults.blocksHotlinks && request.headers.has('Referer')) {
      return new Response('error code: 1011', { status: 403 })
    }
    if (faults.noThumbnails && pathname.includes('thumb'))
      return Response.redirect(`${url}/i/a.png`)
    const headers = { ...viewHeaders, 'Content-Type': 'image/png' }
    return new Response(faults.altersBytes ? stored.slice(1) : stored, { headers })
  })
  return { url, seen }
}
