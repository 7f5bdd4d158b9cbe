import { describe, expect, it } from 'vitest'
import { Paged } from '../../src/pages/parts/paging.tsx'
import { createHost } from '../support/test-host.ts'
import { signedIn } from './visit.ts'

async function start() {
  const host = await createHost()
  const stored = async ({ id }) => (await host.api('GET', `images/${id}`)).body
  const idsIn = async ({ id }) =>
    (await host.api('GET', `albums/${id}/images`)).body.items.map((image) => image.id)
  return { host, stored, idsIn, owner: await signedIn(host) }
}

describe('the list', () => {
  it('keeps its filters from page to page', async () => {
    const { host, owner } = await start()
    for (const title of ['Gull one', 'Tern', 'Gull two']) await host.upload({ title })
    const first = await owner.get('/library?q=gull&limit=1&done=saved')
    expect(first.text).toContain('Gull two')
    const next = first.attribute('rel="next"', 'href')
    expect(next).not.toContain('done')
    expect((await owner.get(next)).text).toMatch(/Gull one.*Back to the start/)
  })

  it('filters by visibility', async () => {
    const { host, owner } = await start()
    await host.upload({ title: 'Gull', visibility: 'private' })
    await host.upload({ title: 'Tern' })
    const page = await owner.get('/library?visibility=private')
    expect([page.text.includes('Gull'), page.text.includes('Tern')]).toEqual([true, false])
    expect(page.attribute('value="private"', 'selected')).toBe('')
    expect((await owner.get('/library?visibility=public')).text).toContain('No image matches')
  })

  it('offers to go on from a page that is empty but not the last', () => {
    const html = String(
      Paged({ path: '/library?q=x', page: { items: [], nextCursor: 'on' }, empty: 'No match' }),
    )
    expect(html).toContain('href="/library?q=x&amp;cursor=on">Keep looking')
    expect(html).not.toContain('No match')
  })

  it('tells an empty library from a search that finds nothing, and shows a bad filter', async () => {
    const { owner } = await start()
    expect((await owner.get('/library')).text).toContain('Your library is empty')
    expect((await owner.get('/library?q=x')).text).toContain('No image matches')
    const { status, html } = await owner.get('/library?takenFrom=soon')
    expect([status, html.includes('id="takenFrom-problem"')]).toEqual([400, true])
  })
})

describe('editing', () => {
  it('clears what is blank, and leaves the expiry unless told', async () => {
    const { host, owner, stored } = await start()
    const image = await host.upload({
      title: 'Old',
      description: 'Old',
      tags: 'a,b',
      expiresIn: '1d',
    })
    await owner.post(`/library/${image.id}`, {
      title: '',
      description: '',
      tags: '',
      expiresIn: 'unchanged',
    })
    expect(await stored(image)).toMatchObject({
      title: null,
      description: null,
      tags: [],
      expiresAt: image.expiresAt,
    })
    await owner.post(`/library/${image.id}`, { expiresIn: '' })
    expect((await stored(image)).expiresAt).toBeNull()
  })

  it('gives a bad form back as it was sent, and changes nothing', async () => {
    const { host, owner, stored } = await start()
    const image = await host.upload({ title: 'Old' })
    const page = await owner.post(`/library/${image.id}`, { title: 'New', tags: 'x'.repeat(51) })
    expect([page.status, page.attribute('id="title"', 'value')]).toEqual([400, 'New'])
    expect(page.attribute('id="tags"', 'aria-invalid')).toBe('true')
    expect((await stored(image)).title).toBe('Old')
  })

  it('makes a signed link for a private image', async () => {
    const { host, owner } = await start()
    const { id } = await host.upload({ visibility: 'private' })
    const link = (await owner.post(`/library/${id}/signed-link`, { expiresIn: '1h' })).attribute(
      'value="https://img.test/v/',
      'value',
    )
    expect(await host.status(link)).toBe(200)
    host.skip(3_601_000)
    expect(await host.status(link)).toBe(404)
  })
})

describe('a selection', () => {
  it('is changed only by a POST from our own pages', async () => {
    const { host, owner } = await start()
    const image = await host.upload()
    const path = `/library/selection?ids=${image.id}&action=delete&back=//evil.test`
    expect((await owner.get(path)).text).toContain('Delete 1 image?')
    expect((await owner.post(path, {}, { 'Sec-Fetch-Site': 'same-site' })).status).toBe(403)
    expect(await host.status(image.url)).toBe(200)
    expect((await owner.post(path)).location).toBe('/library?done=deleted')
    expect(await host.status(image.url)).toBe(404)
  })

  it('is added to an album, or moved there out of all others', async () => {
    const { host, owner, idsIn } = await start()
    const albums = []
    for (const name of ['One', 'Two', 'Three']) albums.push(await host.addAlbum({ name }))
    const { id } = await host.upload({ album: 'One' })
    const contents = () => Promise.all(albums.map(idsIn))
    await owner.post(`/library/selection?ids=${id}&action=add`, { album: 'Two' })
    expect(await contents()).toEqual([[id], [id], []])
    await owner.post(`/library/selection?ids=${id}&action=move`, { album: 'Three' })
    expect(await contents()).toEqual([[], [], [id]])
  })

  it.each(['get', 'post'])('of nothing goes back with advice, by %s', async (method) => {
    const { owner } = await start()
    for (const query of ['action=delete', 'action=download', 'action=tag&ids=']) {
      const { location } = await owner[method](`/library/selection?${query}&back=/library?q=x`)
      expect(location).toBe('/library?q=x&done=none-selected')
      expect((await owner.get(location)).html).toContain('role="alert">Select some images first.')
    }
  })

  it('moves from the album it was made in, and can be taken out of one', async () => {
    const { host, owner, idsIn } = await start()
    const [from, to] = [await host.addAlbum({ name: 'From' }), await host.addAlbum({ name: 'To' })]
    const { id } = await host.upload({ album: from.id })
    const path = `/library/selection?ids=${id}&action=move&from=${from.id}`
    expect((await owner.post(path, { album: '' })).html).toContain('id="album-problem"')
    await owner.post(path, { album: 'from' })
    expect(await idsIn(from)).toEqual([id])
    await owner.post(path, { album: 'to' })
    expect([await idsIn(from), await idsIn(to)]).toEqual([[], [id]])
    await owner.post(`/library/selection?ids=${id}&action=remove&from=${to.id}`)
    expect(await idsIn(to)).toEqual([])
  })
})

it('makes, renames and deletes an album, and keeps its images', async () => {
  const { host, owner } = await start()
  const { location } = await owner.post('/albums', { name: 'Coast' })
  const image = await host.upload({ album: 'Coast' })
  expect((await owner.get(location)).attribute('href="/?album', 'href')).toBe('/?album=Coast')
  expect((await owner.post(location, { name: '' })).html).toContain('id="name-problem"')
  await owner.post(location, { name: 'Shore', visibility: 'private' })
  expect((await owner.get('/albums')).text).toContain('Shore1 image · Private')
  await owner.post(`${location}/delete`)
  expect((await owner.get('/albums')).text).toContain('No albums yet')
  expect(await host.status(image.url)).toBe(200)
})
