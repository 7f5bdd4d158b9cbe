// The least that an image host can do: it puts, gets and caches, and checks, hashes and indexes
// nothing.

const HEADERS = {
  'Content-Type': 'image/jpeg',
  'Cache-Control': 'public, max-age=31536000, immutable',
}

export default {
  async fetch(request, { BUCKET }, context) {
    if (request.method === 'POST') {
      const key = crypto.randomUUID()
      await BUCKET.put(key, request.body)
      return Response.json({ url: new URL(`/i/${key}`, request.url).href }, { status: 201 })
    }
    const hit = await caches.default.match(request)
    if (hit) return hit

    const object = await BUCKET.get(request.url.slice(request.url.lastIndexOf('/') + 1))
    if (!object) return new Response(null, { status: 404 })
    const response = new Response(object.body, { headers: HEADERS })
    context.waitUntil(caches.default.put(request, response.clone()))
    return response
  },
}
