import { describe, expect, it } from 'vitest'
import { ADMIN, CACHES, createHost } from '../support/test-host.ts'
import { tinyPng } from '../support/tiny-png.ts'

async function hostWithImage(cache, options = {}) {
  const host = await createHost({ cache })
  const bytes = tinyPng({ width: 40, height: 20 })
  const image = await host.upload({ bytes, ...options })
  host.watch.reset()
  return { host, bytes, image }
}

describe.each(CACHES)('a direct link, through the %s cache', (cache) => {
  it('gives the bytes, with headers that let any site show them for good', async () => {
    const { host, bytes, image } = await hostWithImage(cache)
    for (const _ of ['cold', 'warm']) {
      const response = await host.fetch(image.url)
      expect(await response.bytes()).toEqual(bytes)
      expect(Object.fromEntries(response.headers)).toMatchObject({
        'content-type': 'image/png',
        'content-length': String(bytes.length),
        'cache-control': 'public, max-age=31536000, immutable',
        'x-content-type-options': 'nosniff',
        'access-control-allow-origin': '*',
        'cross-origin-resource-policy': 'cross-origin',
      })
      expect(response.headers.get('Content-Security-Policy')).toMatch(
        /default-src 'none'.*; sandbox$/,
      )
      expect(JSON.stringify([...response.headers])).not.toMatch(
        new RegExp(`${image.sha256}|user-owner`),
      )
    }
  })

  it('costs one query and one read on a miss, and nothing on a hit', async () => {
    const { host, image } = await hostWithImage(cache)
    await host.fetch(image.url)
    expect(host.watch.names()).toEqual(['d1', 'r2.get'])
    expect(host.watch.rowsWritten).toBe(0)
    host.watch.reset()
    await host.fetch(image.url)
    await host.fetch(image.url, { method: 'HEAD' })
    await host.fetch(image.url, { headers: { Range: 'bytes=0-3', Cookie: 'a=b' } })
    expect(host.watch.names()).toEqual([])
  })

  it('costs no more than a miss, whatever the query', async () => {
    const { host, image } = await hostWithImage(cache)
    for (const query of ['x=1', 'download', 'sig=junk', 'sig=a&sig=b&download=1']) {
      host.watch.reset()
      expect(await host.status(`${image.url}?${query}`)).toBe(200)
      expect(host.watch.calls.length).toBeLessThanOrEqual(2)
    }
  })

  it.each(['cold', 'warm'])('answers HEAD and If-None-Match when %s', async (state) => {
    const { host, bytes, image } = await hostWithImage(cache)
    if (state === 'warm') await host.fetch(image.url)
    const head = await host.fetch(image.url, { method: 'HEAD' })
    expect([head.status, head.headers.get('Content-Length')]).toEqual([200, String(bytes.length)])
    const etag = head.headers.get('ETag')
    const unchanged = await host.fetch(image.url, { headers: { 'If-None-Match': etag } })
    expect([unchanged.status, unchanged.headers.get('ETag')]).toEqual([304, etag])
    expect(unchanged.headers.get('Cache-Control')).toContain('max-age=31536000')
    const other = await host.fetch(image.url, { headers: { 'If-None-Match': '"other"' } })
    expect(await other.bytes()).toEqual(bytes)
  })

  it.each(['cold', 'warm'])('answers ranges when %s, and is whole afterwards', async (state) => {
    const host = await createHost({ cache })
    for (const [range, start, end] of [
      ['0-1', 0, 2],
      ['0-', 0],
      ['-10', -10],
      ['5-99999', 5],
      ['99999-'],
      ['-0'],
    ]) {
      const bytes = tinyPng()
      const { url } = await host.upload({ bytes })
      if (state === 'warm') await host.fetch(url)
      const response = await host.fetch(url, { headers: { Range: `bytes=${range}` } })
      if (start === undefined) {
        expect([response.status, response.headers.get('Content-Range')]).toEqual([
          416,
          `bytes */${bytes.length}`,
        ])
      } else {
        const part = bytes.slice(start, end)
        const first = start < 0 ? bytes.length + start : start
        expect(response.status).toBe(206)
        expect(response.headers.get('Content-Range')).toBe(
          `bytes ${first}-${first + part.length - 1}/${bytes.length}`,
        )
        expect(await response.bytes()).toEqual(part)
      }
      expect(await (await host.fetch(url)).bytes()).toEqual(bytes)
    }
  })

  it('leads to the image with a wrong extension, one in capitals, or none', async () => {
    const { host, bytes, image } = await hostWithImage(cache)
    for (const ending of ['.jpg', '.PNG', '.html', '']) {
      const response = await host.fetch(`/i/${image.id}${ending}`, {
        headers: { Accept: 'text/html' },
      })
      expect(response.headers.get('Content-Type')).toBe('image/png')
      expect(await response.bytes()).toEqual(bytes)
    }
  })

  it('saves under the title or the id, never the file name', async () => {
    const { host, image } = await hostWithImage(cache, { name: 'secret.png' })
    const disposition = async (url) => (await host.fetch(url)).headers.get('Content-Disposition')
    expect(await disposition(`${image.url}?download`)).toBe(`attachment; filename=${image.id}.png`)
    expect(await disposition(image.url)).toBeNull()
    await host.api('PATCH', `images/${image.id}`, { json: { title: 'My cat' } })
    expect(await disposition(`${image.url}?download`)).toBe('attachment; filename="My cat.png"')
  })

  it('never keeps an error', async () => {
    const { host, image } = await hostWithImage(cache)
    host.watch.once(
      ({ name }) => name === 'r2.get',
      () => Promise.reject(new Error('down')),
    )
    const failure = await host.fetch(image.url)
    expect([failure.status, failure.headers.get('Cache-Control')]).toEqual([503, 'no-store'])
    expect(await host.status(image.url)).toBe(200)
    expect((await host.fetch('/i/nothing.png')).headers.get('Cache-Control')).toBe('no-store')
  })

  it('outlives a new admin token and a bad setting, as does its delete link', async () => {
    const { host, image } = await hostWithImage(cache)
    host.configure({ MAX_UPLOAD_BYTES: 'lots' })
    expect(await host.status(image.url)).toBe(200)
    host.configure({ MAX_UPLOAD_BYTES: '', ADMIN_TOKEN: 'another' })
    expect(await host.status('/api/v1/me', { token: ADMIN })).toBe(401)
    expect(await host.status(image.deleteUrl, { method: 'DELETE' })).toBe(204)
  })
})

describe('a range that may be ignored', () => {
  it.each([
    [{ Range: 'bytes=0-1,4-5' }],
    [{ Range: 'bytes=5-1' }],
    [{ Range: 'lines=1-2' }],
    [{ Range: 'bytes=0-1', 'If-Range': '"other"' }],
  ])('gives the whole for %j, cold and warm', async (headers) => {
    const { host, bytes, image } = await hostWithImage('cache-api')
    for (const _ of ['cold', 'warm']) {
      const response = await host.fetch(image.url, { headers })
      expect([response.status, await response.bytes()]).toEqual([200, bytes])
    }
  })
})
