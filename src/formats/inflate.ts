import { brotliDecompressSync, inflateRawSync, inflateSync } from 'node:zlib'
import { MAX_INFLATED_BYTES } from './limits.ts'
import type { Inflate } from './types.ts'

const DECOMPRESSORS = { zlib: inflateSync, deflate: inflateRawSync, brotli: brotliDecompressSync }

/** Charged for each call, so that thousands of tiny streams run out of budget too. */
const MIN_CHARGE_BYTES = 4096

/** One budget for a whole file: many small bombs cost no more than one large one. */
export function createInflate(): Inflate {
  let budget = MAX_INFLATED_BYTES
  return (bytes, method = 'zlib') => {
    if (budget <= 0) return null
    try {
      const decompress = DECOMPRESSORS[method]
      const inflated = decompress(bytes, { maxOutputLength: budget })
      budget -= Math.max(inflated.length, MIN_CHARGE_BYTES)
      return inflated
    } catch {
      // A failure does not say how much it inflated. Deflate gains at most 1032 to 1.
      budget -= method === 'brotli' ? budget : Math.max(bytes.length * 1032, MIN_CHARGE_BYTES)
      return null
    }
  }
}
