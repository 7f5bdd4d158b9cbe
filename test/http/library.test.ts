import { describe, expect, it } from 'vitest'
import { listAll, multiplyImage, seedImage } from '../support/seed.ts'
import { ADMIN, CACHES, createHost, ORIGIN } from '../support/test-host.ts'
import { tinyPng } from '../support/tiny-png.ts'

const ids = ({ body }) => body.items.map(({ id }) => id)

describe('editing', () => {
  it('changes what is given, clears what is null or blank, and leaves the rest', async () => {
    const host = await createHost()
    const { id } = await host.upload({
      title: 'Old',
      description: 'Text',
      tags: 'a',
      expiresIn: '1d',
    })
    const edit = async (json) => (await host.api('PATCH', `images/${id}`, { json })).body
    expect(await edit({ title: 'New', tags: 'b,c' })).toMatchObject({
      title: 'New',
      description: 'Text',
      tags: ['b', 'c'],
    })
    const cleared = await edit({ title: null, description: '', tags: [], expiresIn: null })
    expect(cleared).toMatchObject({ title: null, description: null, tags: [], expiresAt: null })
    expect((await host.api('GET', `images/${id}`)).body).toEqual(cleared)
  })

  it.each([
    [{ title: 'Fine', visibility: 'secret' }, ['visibility']],
    [{ title: 5, tags: [1], expiresIn: -1 }, ['title', 'tags', 'expiresIn']],
    [{ title: 'Fine', visibilty: 'private' }, ['visibilty']],
    [{ tags: Array.from({ length: 31 }, (_, at) => `t${at}`) }, ['tags']],
    [[], ['body']],
  ])('refuses %j by field, and changes nothing', async (json, fields) => {
    const host = await createHost()
    const { deleteUrl: _, ...image } = await host.upload()
    const { status, body } = await host.api('PATCH', `images/${image.id}`, { json })
    expect([status, Object.keys(body.errors)]).toEqual([400, fields])
    expect((await host.api('GET', `images/${image.id}`)).body).toEqual(image)
  })

  it('reads JSON however it is labelled or saved, and a plain form', async () => {
    const host = await createHost()
    const { id } = await host.upload()
    const headers = { 'Content-Type': 'application/x-www-form-urlencoded' }
    const json = '{"title":"Été"}'
    for (const body of [
      json,
      `\ufeff${json}`,
      Buffer.from(`\ufeff${json}`, 'utf16le'),
      'title=%C3%89t%C3%A9',
    ]) {
      expect((await host.api('PATCH', `images/${id}`, { body, headers })).body.title).toBe('Été')
    }
    expect((await host.api('PATCH', `images/${id}`, { body: '{"title":' })).status).toBe(400)
    expect((await host.api('PATCH', `images/${id}`, { body: ' '.repeat(200_000) })).status).toBe(
      413,
    )
  })

  it('does not undo an edit that overtakes it', async () => {
    const host = await createHost()
    const { id } = await host.upload()
    host.watch.once(
      ({ sql }) => sql?.includes('UPDATE images'),
      async (perform) => {
        await host.api('PATCH', `images/${id}`, { json: { visibility: 'private' } })
        return perform()
      },
    )
    await host.api('PATCH', `images/${id}`, { json: { title: 'New' } })
    expect((await host.api('GET', `images/${id}`)).body).toMatchObject({
      title: 'New',
      visibility: 'private',
    })
  })
})

it('lists as duplicates the same picture with other metadata, among the own images alone', async () => {
  const host = await createHost()
  const plain = await host.upload({ bytes: tinyPng({ seed: 5 }) })
  const commented = await host.upload({ bytes: tinyPng({ seed: 5, comment: 'Edited' }) })
  await host.upload({ bytes: tinyPng({ seed: 6 }) })
  await host.upload({ bytes: tinyPng({ seed: 5 }), token: (await host.addUser()).token })
  expect(commented.sha256).not.toBe(plain.sha256)
  expect(ids(await host.api('GET', `images/${plain.id}/duplicates`))).toEqual([commented.id])
})

describe.each(CACHES)('a private image, with the %s cache', (cache) => {
  it('opens by a signed link until that expires, and never enters the cache', async () => {
    const host = await createHost({ cache })
    const [image, other] = [
      await host.upload({ visibility: 'private' }),
      await host.upload({ visibility: 'private' }),
    ]
    const { body: signed } = await host.api('POST', `images/${image.id}/signed-url`)
    expect(Date.parse(signed.expiresAt) - host.now()).toBeCloseTo(3_600_000, -5)

    for (const [url, init] of [
      [signed.url],
      [signed.thumbnailUrl],
      [image.url, { token: ADMIN }],
      [image.url, { headers: await host.signIn() }],
    ]) {
      const response = await host.fetch(url, init)
      expect([response.status, response.headers.get('Cache-Control')]).toEqual([
        200,
        'private, no-store',
      ])
    }
    for (const url of [
      image.url,
      image.thumbnailUrl,
      `${signed.url}x`,
      other.url + new URL(signed.url).search,
    ]) {
      expect(await host.status(url)).toBe(404)
    }
    expect(await host.status(image.url, { token: 'wrong' })).toBe(404)
    host.skip(3_600_000)
    expect(await host.status(signed.url)).toBe(404)
  })

  it('keeps its signature through a redirect to the original', async () => {
    const host = await createHost({ cache, bindings: { IMAGES: undefined } })
    const { id } = await host.upload({ visibility: 'private' })
    const { body: signed } = await host.api('POST', `images/${id}/signed-url`, {
      json: { expiresIn: '1h' },
    })
    const { headers } = await host.fetch(signed.thumbnailUrl)
    expect(headers.get('Cache-Control')).toBe('private, no-store')
    expect(await host.status(headers.get('Location'))).toBe(200)
  })
})

describe('albums', () => {
  it('take and give up images, count them for each viewer, and leave them when deleted', async () => {
    const host = await createHost()
    const { id } = await host.addAlbum()
    const [shown, hidden] = [await host.upload(), await host.upload({ visibility: 'private' })]
    const add = (imageIds) => host.api('POST', `albums/${id}/images`, { json: { imageIds } })
    const view = async (token) => [
      (await host.api('GET', `albums/${id}`, { token })).body.imageCount,
      ids(await host.api('GET', `albums/${id}/images`, { token })),
    ]

    await add([shown.id, hidden.id, shown.id])
    await add([shown.id])
    expect(await view('')).toEqual([1, [shown.id]])
    expect(await view(ADMIN)).toEqual([2, [hidden.id, shown.id]])
    await host.api('PATCH', `images/${hidden.id}`, { json: { visibility: 'unlisted' } })
    await host.api('DELETE', `albums/${id}/images/${shown.id}`)
    expect(await view('')).toEqual([1, [hidden.id]])

    await host.api('DELETE', `albums/${id}`)
    await host.cron()
    expect([
      await host.status(`/api/v1/albums/${id}/images`),
      await host.status(hidden.url),
    ]).toEqual([404, 200])
    for (const table of ['album_images', 'deleted_albums']) {
      expect((await host.db.prepare(`SELECT * FROM ${table}`).all()).results).toEqual([])
    }
  })

  it("take none of the images if one is someone else's, nor an upload from someone else", async () => {
    const host = await createHost()
    const { token } = await host.addUser()
    const { id } = await host.addAlbum()
    const imageIds = [(await host.upload()).id, (await host.upload({ token, album: id })).id]
    expect((await host.api('POST', `albums/${id}/images`, { json: { imageIds } })).status).toBe(403)
    expect(ids(await host.api('GET', `albums/${id}/images`))).toEqual([])
  })

  it('are made once by name, by uploads at once in any case', async () => {
    const host = await createHost()
    await Promise.all(['Поездка', 'ПОЕЗДКА', 'поездка'].map((album) => host.upload({ album })))
    await host.addAlbum({ name: 'Second' })
    expect((await listAll(host, 'albums?limit=1')).map(({ imageCount }) => imageCount)).toEqual([
      0, 3,
    ])
  })

  it.each(CACHES)('are served from the %s cache when public, until they change', async (cache) => {
    const host = await createHost({ cache })
    const { id } = await host.addAlbum({ visibility: 'public' })
    const view = () => host.api('GET', `albums/${id}/images`, { token: '' })
    await view()
    host.watch.reset()
    await view()
    expect(host.watch.names()).toEqual([])
    const image = await host.upload({ album: id })
    expect(ids(await view())).toEqual([image.id])
    await host.api('PATCH', `albums/${id}`, { json: { visibility: 'private' } })
    expect((await view()).status).toBe(404)
  })
})

describe('the list as CSV', () => {
  it('holds no cell that a spreadsheet would run', async () => {
    const host = await createHost()
    await host.upload({
      name: '=1+1.png',
      title: '@SUM(A1),"x";=2',
      description: '-a\n+b',
      tags: '猫,b',
    })
    const response = await host.fetch('/api/v1/images.csv', { token: ADMIN })
    const text = Buffer.from(await response.bytes()).toString()
    expect(text.startsWith('\ufeffid,url,pageUrl,name,title,description,tags,format,')).toBe(true)
    expect(text).toContain(`,'=1+1.png,"'@SUM(A1),""x"";'=2","'-a\n'+b","猫, b",png,`)
  })

  it('takes the filters of the list, and says where the rest is when it is cut', async () => {
    const host = await createHost()
    await multiplyImage(host, (await seedImage(host, { tags: ['many'] })).id, 9099)
    await seedImage(host)
    const rowsOf = async (path) => (await host.api('GET', path)).body.trim().split('\r\n').slice(1)
    const first = await rowsOf('images.csv?tag=many')
    const [mark, next] = first.pop().split(',')
    const rest = await rowsOf(next.slice(ORIGIN.length))
    expect([mark, new Set([...first, ...rest]).size]).toEqual(['(more)', 9100])
  })
})
