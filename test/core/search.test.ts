import { beforeAll, describe, expect, it } from 'vitest'
import { listAll, seedImage } from '../support/seed.ts'
import { createHost } from '../support/test-host.ts'

const LIBRARY = {
  cat: {
    name: 'IMG_0042.JPG',
    title: 'Black cat',
    tags: ['Pets'],
    format: 'jpeg',
    bytes: 500,
    exif: { make: 'Canon', model: 'Canon EOS 40D', takenAt: '2026-05-01T14:03:22' },
  },
  catalogue: {
    name: 'Zebra.png',
    description: 'A catalogue\nof "odd" things',
    bytes: 300,
    exif: { make: 'Apple', model: 'iPhone 13', takenAt: '2026-05-02T00:00:00+09:00' },
  },
  scatter: {
    name: 'ärger.png',
    title: 'Scatter plot, 100% done',
    tags: ['pets at work'],
    bytes: 900,
  },
  hundred: {
    name: 'apple.png',
    title: "1000 of O'Brien's",
    bytes: 100,
    exif: { takenAt: '2019-12-31T23:59:59' },
  },
  russian: {
    name: 'Снимок экрана.png',
    title: 'ΟΔΟΣ Straße İstanbul Café',
    bytes: 200,
    visibility: 'private',
  },
  japanese: {
    name: '截图2026.png',
    title: '東京タワーの夜景です🐈',
    description: 'กรุงเทพมหานคร',
    bytes: 400,
  },
}

let host
const labels = new Map()
const found = async (query) =>
  (await listAll(host, `images?${new URLSearchParams(query)}`)).map(({ id }) => labels.get(id))

describe('a library', () => {
  beforeAll(async () => {
    host = await createHost()
    for (const [label, fields] of Object.entries(LIBRARY))
      labels.set((await seedImage(host, fields)).id, label)
    await seedImage(host, { ...LIBRARY.cat, ownerId: (await host.addUser()).id })
  })

  it.each([
    ['cat', ['catalogue', 'cat']],
    ['CA', ['russian', 'catalogue', 'cat']],
    ['catalo', ['catalogue']],
    ['catalogues', []],
    ['atter', []],
    ['cat black', ['cat']],
    ['0042', ['cat']],
    ['img_00', ['cat']],
    ['pets', ['scatter', 'cat']],
    ['СНИМ', ['russian']],
    ['οδος', ['russian']],
    ['STRASSE', ['russian']],
    ['istanbul', ['russian']],
    ['cafe\u0301', ['russian']],
    ['ÄRGER', ['scatter']],
    ['タワー', ['japanese']],
    ['ﾀﾜｰ', ['japanese']],
    ['夜', ['japanese']],
    ['京タ', ['japanese']],
    ['京東', []],
    ['截图20', ['japanese']],
    ['มหานคร', ['japanese']],
    ['🐈', ['japanese']],
    ['%', ['scatter']],
    ['100%', ['scatter']],
    ['c_t', []],
    ['_', ['cat']],
    ['"odd"', ['catalogue']],
    ["o'brien", ['hundred']],
    ["' OR 1=1 --", []],
    ['format:png', []],
    ['\u0002format:png\u0002', []],
  ])('finds %j', async (q, expected) => {
    expect(await found({ q })).toEqual(expected)
  })

  it('takes long input as plain text', async () => {
    expect(await found({ q: 'x'.repeat(10_000) })).toEqual([])
    expect(await found({ q: Array.from({ length: 500 }, (_, at) => `w${at}`).join(' ') })).toEqual(
      [],
    )
    expect(await found({ q: 'black '.repeat(500) })).toEqual(['cat'])
  })

  it.each([
    [{ tag: 'PETS' }, ['cat']],
    [{ format: 'jpg' }, ['cat']],
    [{ visibility: 'private' }, ['russian']],
    [{ visibility: 'unlisted', q: 'ca' }, ['catalogue', 'cat']],
    [{ camera: 'canon' }, ['cat']],
    [{ camera: 'Apple iPhone 13' }, ['catalogue']],
    [{ camera: 'iPhone 1' }, []],
    [{ camera: '%' }, []],
    [{ takenFrom: '2026-05-01' }, ['catalogue', 'cat']],
    [{ takenTo: '2026-05-01' }, ['hundred', 'cat']],
    [{ takenFrom: '2026-05-01T14:03:22Z', takenTo: '2026-05-01T14:03:22.000+02:00' }, ['cat']],
    [{ takenFrom: '2019', takenTo: '2019' }, ['hundred']],
    [{ q: 'cat', format: 'png', takenFrom: '2020' }, ['catalogue']],
    [{ sort: 'size' }, ['scatter', 'cat', 'japanese', 'catalogue', 'russian', 'hundred']],
    [{ sort: 'name' }, ['hundred', 'scatter', 'cat', 'catalogue', 'russian', 'japanese']],
    [{ sort: 'taken' }, ['catalogue', 'cat', 'hundred', 'japanese', 'russian', 'scatter']],
    [{ sort: 'taken', order: 'asc', takenFrom: '2000' }, ['hundred', 'cat', 'catalogue']],
    [
      { sort: 'date', order: 'asc', q: 'png' },
      ['catalogue', 'scatter', 'hundred', 'russian', 'japanese'],
    ],
    [{ sort: 'size', q: 'cat' }, ['cat', 'catalogue']],
  ])('lists %j, whatever the page size', async (query, expected) => {
    expect(await found(query)).toEqual(expected)
    expect(await found({ ...query, limit: 1 })).toEqual(expected)
  })

  it.each([
    ['limit', '101'],
    ['limit', '0'],
    ['limit', '1.5'],
    ['cursor', 'junk'],
    ['cursor', btoa('null')],
    ['sort', 'colour'],
    ['format', 'exe'],
    ['takenFrom', 'May'],
    ['takenTo', '2026-02-30'],
  ])('refuses %s=%s by name', async (field, value) => {
    const { status, body } = await host.api('GET', `images?${field}=${value}`)
    expect([status, Object.keys(body.errors)]).toEqual([400, [field]])
  })

  it('refuses the cursor of another order', async () => {
    const { nextCursor } = (await host.api('GET', 'images?limit=1&sort=size')).body
    expect((await host.api('GET', `images?sort=name&cursor=${nextCursor}`)).status).toBe(400)
  })
})

it('follows edits, and leaves nothing in the index after a delete', async () => {
  host = await createHost()
  const { id } = await seedImage(host, { title: 'Old words', tags: ['before'] })
  labels.set(id, 'it')
  await host.api('PATCH', `images/${id}`, { json: { title: 'New words', tags: ['after'] } })
  expect([await found({ q: 'old' }), await found({ tag: 'before' })]).toEqual([[], []])
  expect([await found({ q: 'new words' }), await found({ tag: 'after' })]).toEqual([['it'], ['it']])
  await host.api('DELETE', `images/${id}`)
  expect((await host.db.prepare('SELECT * FROM image_keys').all()).results).toEqual([])
})

it('indexes nothing of an upload without an account', async () => {
  host = await createHost()
  await seedImage(host, { ownerId: 'anonymous', description: 'Many words' })
  expect((await host.db.prepare('SELECT * FROM image_keys').all()).results).toEqual([])
})
