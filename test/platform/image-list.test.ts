import { beforeAll, expect, it } from 'vitest'
import { listAll, multiplyImage, seedImage } from '../support/seed.ts'
import { createHost } from '../support/test-host.ts'

const QUERIES = [
  'images',
  'images?order=asc',
  'images?sort=size',
  'images?sort=name',
  'images?sort=taken',
  'images?sort=taken&takenFrom=2020&takenTo=2030',
  'images?takenFrom=2020',
  'images?takenTo=1990',
  'images?q=holiday',
  'images?q=needle',
  'images?q=holiday+needle',
  'images?q=nothing',
  'images?q=holidayz',
  'images?q=.&format=gif',
  'images?q=東京',
  'images?tag=sea&sort=size',
  'images?tag=sea&q=secret',
  'images?camera=canon&format=png',
  'images?album=Trip&sort=name',
  'albums/ALBUM/images',
  'albums',
  'me',
  'stats',
]

let host
let album
let needle
const rowsRead = []

async function measure() {
  const rows = {}
  for (const query of QUERIES) {
    const path = query.replace('ALBUM', album.id)
    const { nextCursor } = (await host.api('GET', path)).body
    // A later page too, in the middle of a run of equal sort values.
    for (const [page, cursor] of Object.entries({ first: '', second: nextCursor ?? '' })) {
      host.watch.reset()
      const { status } = await host.api(
        'GET',
        `${path}${path.includes('?') ? '&' : '?'}cursor=${cursor}`,
      )
      expect(status).toBe(200)
      rows[`${query}, ${page} page`] = host.watch.rowsRead
    }
  }
  host.watch.reset()
  await host.cron()
  rows.cron = host.watch.rowsRead
  rowsRead.push(rows)
}

beforeAll(async () => {
  host = await createHost()
  album = await host.addAlbum({ name: 'Trip' })
  const placed = { album: { ...album, ownerId: 'owner', createdAt: 0 } }
  const common = await seedImage(host, {
    ...placed,
    name: 'holiday 東京.png',
    tags: ['sea'],
    exif: { make: 'Canon', takenAt: '2024-01-01T00:00:00' },
  })
  const secret = await seedImage(host, { ...placed, name: 'secret.png', visibility: 'private' })
  needle = await seedImage(host, {
    ...placed,
    name: 'holiday needle.png',
    createdAt: host.now() - 100_000_000,
  })
  for (const times of [2100, 4000]) {
    await multiplyImage(host, common.id, times)
    await multiplyImage(host, secret.id, times)
    await measure()
  }
})

it('reads no more rows from 12,000 images than from 4,000', () => {
  const [few, many] = rowsRead
  expect(Object.keys(few).filter((query) => many[query] > few[query] + 10)).toEqual([])
  expect(few['images, first page']).toBeLessThan(400)
  expect(few['images?q=needle, first page']).toBeLessThan(30)
})

it('finds a rare word among common ones in one page, in any order', async () => {
  for (const sort of ['date', 'size', 'name', 'taken']) {
    const { body } = await host.api('GET', `images?q=holiday+needle&sort=${sort}`)
    expect(body).toMatchObject({ items: [{ id: needle.id }], nextCursor: null })
  }
})

it('gives short pages, and still every match once, where matches are sparse', async () => {
  const asStranger = await listAll(host, `albums/${album.id}/images?limit=100`, { token: '' })
  expect(new Set(asStranger.map(({ id }) => id)).size).toBe(6102)
  expect(asStranger).toHaveLength(6102)
  expect(await listAll(host, 'images?tag=sea&q=secret')).toEqual([])
})
