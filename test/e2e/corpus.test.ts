import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { afterAll, beforeAll, describe, expect, it } from 'vitest'
import { inspect } from '../../src/formats/inspect.ts'
import { FORMAT_NAMES } from '../../src/formats/table.ts'
import { clientOf } from '../support/host-client.ts'
import { startHost } from '../support/local-host.ts'

const folder = process.env.CORPUS_DIR

describe.skipIf(!folder)('a running host, given the files of CORPUS_DIR', () => {
  const lines = folder
    ? readFileSync(join(folder, 'manifest.jsonl'), 'utf8').trim().split('\n')
    : ['{"path":"each file"}']
  let host

  beforeAll(async () => {
    host = await startHost({
      vars: { ALLOWED_FORMATS: 'jpeg,png,gif,webp,avif,heic,jxl,bmp,tiff,ico,svg' },
    })
  })
  afterAll(() => host.stop())

  it.each(lines.map((line) => JSON.parse(line)))(
    'judges $path, and has a thumbnail for it',
    async (entry) => {
      const { upload, download } = clientOf(host)
      const reply = await upload(readFileSync(join(folder, entry.path)))
      if (entry.expect === 'reject' || (entry.expect === 'either' && reply.code)) {
        expect([415, 422]).toContain(reply.status)
        return
      }
      expect(reply).toMatchObject({
        format: entry.format,
        ...(entry.gps && { locationRemoved: true }),
      })
      if (!reply.locationRemoved) expect(reply.sha256).toBe(entry.sha256)

      const thumbnail = await download(reply.thumbnailUrl)
      const { width, height } = inspect(thumbnail, FORMAT_NAMES)
      if (!thumbnail.equals(await download(reply.originalUrl)))
        expect(Math.max(width, height)).toBeLessThanOrEqual(300)
    },
  )
})
