import * as fc from 'fast-check'
import { beforeAll, describe, expect, it } from 'vitest'
import { createHost } from '../support/test-host.ts'
import { tinyPng } from '../support/tiny-png.ts'

const PNG = tinyPng({ seed: 7 })
const TYPE = 'multipart/form-data; boundary=XyZ'

const join = (...parts) => new Uint8Array(Buffer.concat(parts.map((part) => Buffer.from(part))))
const part = (headers, content) => join(`--XyZ\r\n${headers}\r\n\r\n`, content, '\r\n')
const disposition = (rest) => `Content-Disposition: form-data; ${rest}`
const filePart = (content = PNG, name = 'a.png') =>
  part(disposition(`name="file"; filename="${name}"`), content)
const field = (name, value) => part(disposition(`name="${name}"`), value)
const form = (...parts) => join(...parts, '--XyZ--\r\n')

function inChunks(bytes, size) {
  let at = 0
  return new ReadableStream({
    pull(controller) {
      controller.enqueue(bytes.slice(at, at + size))
      at += size
      if (at >= bytes.length) controller.close()
    },
  })
}

let host
const send = async (body, type = TYPE, path = 'images') =>
  (await host.api('POST', path, { body, headers: { 'Content-Type': type } })).body

describe('one file', () => {
  beforeAll(async () => {
    host = await createHost()
    host.sleep = async () => {}
  })

  it.each([
    ['name=file; filename=a.png', 'a.png'],
    [
      'name=file; filename="=?utf-8?B?5oiq5Zu+LnBuZw==?="; filename*=utf-8\'\'%E6%88%AA%E5%9B%BE.png',
      '截图.png',
    ],
    ['name=file; filename="=?utf-8?B?5oiq5Zu+LnBuZw==?="', '截图.png'],
    ['name="f";filename="C:\\Users\\me\\new.png"', 'new.png'],
    ['filename="../../etc/a.png"; name="f"', 'a.png'],
    ['name="f"; filename="a"b;c.png"', 'a"b;c.png'],
    ['name="f"; filename="a\\"b.png"', 'a"b.png'],
    ['name="f"; filename="a;b=c.png"', 'a;b=c.png'],
    ['name="f"; filename="50%25 off.png"', '50%25 off.png'],
    ['name="f"; filename=""', null],
    ['name="image"', null],
    ['name="title"', null],
  ])('is found under %s', async (parameters, name) => {
    expect(await send(form(part(disposition(parameters), PNG)))).toMatchObject({
      name,
      bytes: PNG.length,
    })
  })

  it.each([
    ['a quoted boundary', form(filePart()), 'Multipart/Form-Data;charset=utf-8;boundary="XyZ"'],
    ['no boundary in its type', form(filePart()), 'multipart/form-data'],
    ['the wrong boundary', form(filePart()), 'multipart/form-data; boundary=other'],
    ['a form labelled as an image', form(filePart()), 'image/png'],
    ['an image labelled as a form', PNG, TYPE],
    ['an image labelled as curl labels it', PNG, 'application/x-www-form-urlencoded'],
    ['a preamble and an epilogue', join('Hello\r\n', form(filePart()), 'Bye'), TYPE],
    [
      'bare line feeds',
      join(`--XyZ\n${disposition('name=f; filename=a')}\n\n`, PNG, '\n--XyZ--'),
      TYPE,
    ],
    ['an unchosen file input beside it', form(filePart('', ''), filePart()), TYPE],
  ])('is stored exactly with %s', async (_, body, type) => {
    const { url } = await send(body, type)
    expect(await (await host.fetch(url)).bytes()).toEqual(PNG)
  })

  it('reads a name and a field in a Windows code page', async () => {
    const body = form(
      field('title', Buffer.from('Café', 'latin1')),
      Buffer.from(`--XyZ\r\n${disposition('name="f"; filename="été.png"')}\r\n\r\n`, 'latin1'),
      PNG,
      '\r\n',
    )
    expect(await send(body)).toMatchObject({ title: 'Café', name: 'été.png' })
  })

  it('is the same however the body is cut into chunks', async () => {
    const bytes = tinyPng({ comment: '\r\n--Xy\r\n--' })
    const body = form(field('title', 'Hi'), filePart(bytes), field('tags', 'a,b'))
    for (const size of [1, 2, 3, 7, 64, 1000]) {
      expect(await send(inChunks(body, size))).toMatchObject({
        title: 'Hi',
        tags: ['a', 'b'],
        bytes: bytes.length,
      })
    }
  })

  it.each([
    ['is cut short', join(filePart())],
    ['more than 100 parts', form(...Array(101).fill(field('x', '')))],
    ['headers are too long', form(part(`X: ${'x'.repeat(9000)}`, PNG))],
    ['does not have the boundary', 'just text'],
  ])('is refused, saying "%s"', async (words, body) => {
    expect(await send(body)).toMatchObject({
      code: 'invalid_request',
      detail: expect.stringContaining(words),
    })
  })

  it('never gives a server error for a cut or mutated body', async () => {
    const body = form(field('title', 'Hi'), filePart(), field('tags', 'a'))
    const place = fc.nat(body.length - 1)
    const edits = fc.array(fc.tuple(place, fc.constantFrom(0, 10, 13, 34, 45, 59, 255)), {
      maxLength: 4,
    })
    await fc.assert(
      fc.asyncProperty(
        fc.option(place),
        edits,
        fc.constantFrom('images', 'images/batch'),
        async (cut, changes, path) => {
          const mutated = body.slice()
          for (const [at, byte] of changes) mutated[at] = byte
          const reply = await send(mutated.subarray(0, cut ?? undefined), TYPE, path)
          expect(reply.status ?? 200).toBeLessThan(500)
        },
      ),
      { seed: 1, numRuns: 200 },
    )
  })
})

describe('a batch', () => {
  const sendBatch = (...parts) => send(inChunks(form(...parts), 50_000), TYPE, 'images/batch')

  it('gives a result for each file in order, and goes on past a bad or an oversized one', async () => {
    host = await createHost({ vars: { MAX_UPLOAD_BYTES: '100000' } })
    const large = tinyPng({ padding: 99_000 })
    const { items } = await sendBatch(
      filePart(large, '1.png'),
      filePart('text', '2.txt'),
      filePart(tinyPng({ padding: 900_000 }), '3.png'),
      filePart('', '4.png'),
      filePart(large, '5.png'),
    )
    expect(items).toMatchObject([
      { image: { name: '1.png', bytes: large.length } },
      { name: '2.txt', error: { code: 'unsupported_format' } },
      { name: '3.png', error: { code: 'too_large' } },
      { name: '4.png', error: { code: 'missing_file' } },
      { image: { name: '5.png', sha256: items[0].image.sha256 } },
    ])
  })

  it('applies options that follow the files to all of them', async () => {
    host = await createHost()
    const { items } = await sendBatch(
      filePart(tinyPng()),
      filePart(tinyPng()),
      field('visibility', 'private'),
      field('album', 'Trip'),
    )
    expect(items.map(({ image }) => image.visibility)).toEqual(['private', 'private'])
    expect((await host.api('GET', 'albums')).body.items).toMatchObject([
      { name: 'Trip', imageCount: 2 },
    ])
  })

  it('takes a file whose bytes were swept a moment ago', async () => {
    host = await createHost()
    await host.api('DELETE', `images/${(await host.upload({ bytes: PNG })).id}`)
    await host.cron()
    const { items } = await sendBatch(filePart(PNG))
    expect(await host.status(items[0].image.url)).toBe(200)
  })

  it.each([
    ['a bad field', [filePart(), field('visibility', 'secret')], 'visibility'],
    ['a late choice of metadata', [filePart(), field('metadata', 'strip')], 'metadata'],
    ['21 files', Array.from({ length: 21 }, () => filePart(tinyPng())), 'files'],
  ])('with %s is refused whole, and leaves nothing', async (_, parts, name) => {
    host = await createHost()
    expect((await sendBatch(...parts)).errors).toHaveProperty(name)
    expect([await host.keys(), (await host.stats()).imageCount]).toEqual([[], 0])
  })

  it('of 20 files stays within the 50 queries of the Free plan', async () => {
    host = await createHost()
    const { token } = await host.addUser()
    host.watch.reset()
    const body = form(
      field('album', 'Trip'),
      ...Array.from({ length: 20 }, () => filePart(tinyPng())),
    )
    const reply = await host.api('POST', 'images/batch', {
      token,
      body,
      headers: { 'Content-Type': TYPE },
    })
    expect(reply.body.items.filter(({ image }) => image)).toHaveLength(20)
    expect(host.watch.names().filter((name) => name === 'd1').length).toBeLessThanOrEqual(50)
  })
})
