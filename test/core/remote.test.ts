// `host.outside` stands for the network: none of these addresses is ever contacted.

import { beforeAll, expect, it } from 'vitest'
import { MAX_REDIRECTS } from '../../src/core/upload/remote.ts'
import { createHost } from '../support/test-host.ts'
import { tinyPng } from '../support/tiny-png.ts'

let host
let asked

function fromUrl(url, answer, options) {
  asked = []
  host.outside = async (address, init) => {
    asked.push(address)
    expect([init.redirect, init.signal instanceof AbortSignal]).toEqual(['manual', true])
    return answer(address)
  }
  return host.api('POST', 'images/from-url', { json: { url, ...options } })
}

const redirect = (Location) => new Response(null, { status: 302, headers: { Location } })
const image = () => new Response(tinyPng(), { headers: { 'Content-Type': 'text/html' } })

beforeAll(async () => {
  host = await createHost({ vars: { MAX_UPLOAD_BYTES: '1MB' } })
})

it('follows redirects to a file, and treats it as any upload', async () => {
  const answer = (url) => (url.endsWith('/start') ? redirect('/%E7%8C%AB.jpg?x=1') : image())
  const { body } = await fromUrl('https://example.com/start', answer, {
    title: 'Cat',
    tags: ['a'],
    album: '',
  })
  expect(body).toMatchObject({ name: '猫.jpg', format: 'png', title: 'Cat', tags: ['a'] })
})

it.each([
  'http://8.8.8.8/a',
  'http://172.32.0.1/a',
  'https://[2606:4700::1]/a',
  'https://example.com.:8443/a',
])('takes %s', async (url) => {
  expect((await fromUrl(url, image)).status).toBe(201)
})

it.each([
  'file:///etc/passwd',
  'ftp://example.com/a.png',
  'data:image/png;base64,AAAA',
  'https://user:secret@example.com/',
  'http://localhost/',
  'http://LOCALHOST./',
  'http://app.localhost/',
  'http://printer/',
  'http://service.internal/',
  'http://127.0.0.1/',
  'http://127.1/',
  'http://2130706433/',
  'http://0x7f.0.0.1/',
  'http://0177.0.0.1/',
  'http://0/',
  'http://10.1.2.3/',
  'http://172.31.255.255/',
  'http://192.168.0.1/',
  'http://169.254.1.1/',
  'http://100.64.0.1/',
  'http://255.255.255.255/',
  'http://[::1]/',
  'http://[::]/',
  'http://[::ffff:127.0.0.1]/',
  'http://[64:ff9b::a00:1]/',
  'http://[2002:a00:1::]/',
  'http://[fd00::1]/',
  'http://[fe80::1]/',
])('does not fetch %s, given or redirected to', async (url) => {
  expect([Object.keys((await fromUrl(url, image)).body.errors), asked]).toEqual([['url'], []])
  const { status } = await fromUrl('https://example.com/', () => redirect(url))
  expect([status, asked]).toEqual([400, ['https://example.com/']])
})

it('gives up on a loop of redirects', async () => {
  const { body } = await fromUrl('https://example.com/', () => redirect('/'))
  expect([body.status, asked.length]).toEqual([400, MAX_REDIRECTS + 1])
})

it.each([
  ['a 404', () => new Response('', { status: 404 }), 400, /status 404/],
  ['no answer', () => Promise.reject(new Error('timed out')), 400, /could not be reached/],
  ['a page', () => new Response('<!doctype html><html></html>'), 415, /web page/],
  [
    'an endless body',
    () =>
      new Response(
        new ReadableStream({ pull: (stream) => stream.enqueue(new Uint8Array(65_536)) }),
      ),
    413,
    /limit/,
  ],
  [
    'a broken body',
    () => new Response(new ReadableStream({ pull: (stream) => stream.error(new Error('reset')) })),
    400,
    /broke off/,
  ],
])('says what is wrong with %s', async (_, answer, status, sentence) => {
  expect((await fromUrl('https://example.com/', answer)).body).toMatchObject({
    status,
    detail: expect.stringMatching(sentence),
  })
})
