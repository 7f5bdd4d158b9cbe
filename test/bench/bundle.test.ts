import { describe, expect, it } from 'vitest'
import { buildWorker } from '../../bench/build.ts'
import {
  gzippedBytes,
  MAX_GZIPPED_BYTES,
  NOT_FOR_IMAGES,
  needlessAmong,
} from '../../bench/parts/bundle.ts'

const { modules, files, startUpFiles } = await buildWorker('src/index.ts')

describe('the deploy bundle', () => {
  it('is under 400 KB gzipped', () => {
    expect(modules.length).toBeGreaterThan(0)
    expect(gzippedBytes(modules)).toBeLessThan(MAX_GZIPPED_BYTES)
  })

  it('holds what pages, sign-in and uploads need, and runs none of it at start-up', () => {
    expect(needlessAmong(files)).toEqual(Object.keys(NOT_FOR_IMAGES))
    expect(startUpFiles).toContain('src/http/media/serve.ts')
    expect(needlessAmong(startUpFiles)).toEqual([])
  })
})
