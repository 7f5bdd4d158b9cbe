import assert from 'node:assert/strict'
import { Buffer } from 'node:buffer'
import { readCameraDetails } from '../../src/formats/camera.ts'
import { cleanMetadata } from '../../src/formats/clean.ts'
import { unlessDamaged } from '../../src/formats/error.ts'
import { inspect } from '../../src/formats/inspect.ts'
import { pictureData } from '../../src/formats/picture-data.ts'
import { FORMAT_NAMES } from '../../src/formats/table.ts'
import { HIDING_PLACES } from '../fixtures/hiding-places.ts'
import { SAMPLES } from '../fixtures/samples.ts'

// Shared by the property tests and the fuzzer.

export function seedFiles(): Promise<Buffer[]> {
  const makers = [...Object.values(SAMPLES), ...HIDING_PLACES.map(({ make }) => make)]
  return Promise.all(makers.map((make) => make()))
}

export const MUTATIONS = ['cut', 'flip', 'byte', 'boundary', 'remove', 'repeat'] as const

export interface Mutation {
  kind: (typeof MUTATIONS)[number]
  /** Any whole numbers: they are brought into range. */
  at: number
  value: number
}

const BOUNDARIES = [
  '0000',
  '00000000',
  '00000001',
  '01000000',
  '00000008',
  '7fffffff',
  'ffff',
  'ffffffff',
]

export function mutate(file: Buffer, { kind, value, ...place }: Mutation): Buffer {
  const at = place.at % (file.length || 1)
  const end = at + 1 + (value % 64)
  if (kind === 'cut') return file.subarray(0, at)
  if (kind === 'remove') return Buffer.concat([file.subarray(0, at), file.subarray(end)])
  if (kind === 'repeat') return Buffer.concat([file.subarray(0, end), file.subarray(at)])
  const copy = Buffer.from(file)
  if (kind === 'boundary') copy.write(BOUNDARIES[value % BOUNDARIES.length] ?? '', at, 'hex')
  else copy[at] = kind === 'flip' ? (file[at] ?? 0) ^ (1 << (value % 8)) : value
  return copy
}

/** Throws if any bytes get an answer other than a sound result or a FormatError. */
export function checkInvariants(file: Uint8Array): 'accepted' | 'refused' {
  const inspection = unlessDamaged(() => inspect(file, FORMAT_NAMES))
  if (!inspection) return 'refused'
  const { format, width, height, bitDepth, dpi } = inspection
  for (const value of [width, height, bitDepth, dpi]) {
    assert(value === null || (Number.isSafeInteger(value) && value > 0), `${format}: bad number`)
  }
  unlessDamaged(() => [...pictureData(file, format)])

  for (const mode of ['no-location', 'strip'] as const) {
    const copy = Uint8Array.from(file)
    const cleaned = unlessDamaged(() => cleanMetadata(copy, format, mode))
    if (!cleaned) continue
    const { bytes, locationRemoved } = cleaned
    assert(bytes.buffer === copy.buffer, `${format}: copied in ${mode} mode`)
    if (mode === 'no-location') {
      assert(
        (Buffer.compare(bytes, file) !== 0) === locationRemoved,
        `${format}: untrue locationRemoved`,
      )
    }
    const again = unlessDamaged(() => inspect(bytes, FORMAT_NAMES))
    assert(again?.format === format, `${format}: no longer accepted after ${mode}`)
    readCameraDetails(bytes, format)
    unlessDamaged(() => [...pictureData(bytes, format)])
  }
  return 'accepted'
}
