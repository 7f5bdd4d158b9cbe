import { createHash, timingSafeEqual } from 'node:crypto'

// Letters and digits alone pass unharmed through BBCode, shells and ShareX's templates.
const ALPHABET = 'ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789'
// Bytes from here up would favour the alphabet's first letters.
const UNBIASED_BYTE_LIMIT = 256 - (256 % ALPHABET.length)

function randomText(length: number): string {
  let text = ''
  while (text.length < length) {
    for (const byte of crypto.getRandomValues(new Uint8Array(length))) {
      if (byte < UNBIASED_BYTE_LIMIT) text += ALPHABET[byte % ALPHABET.length]
    }
  }
  return text.slice(0, length)
}

/** 71 random bits. */
export function newId(): string {
  return randomText(12)
}

/** 190 random bits: too many to guess, so a plain SHA-256 is enough to store it. */
export function newSecret(): string {
  return randomText(32)
}

export function sha256Hex(parts: Iterable<Uint8Array | string>): string {
  const hash = createHash('sha256')
  for (const part of parts) hash.update(part)
  return hash.digest('hex')
}

export function hashSecret(secret: string): string {
  return sha256Hex([secret])
}

export function matchesHash(secret: string, hash: string): boolean {
  const [given, stored] = [Buffer.from(hashSecret(secret)), Buffer.from(hash)]
  return given.length === stored.length && timingSafeEqual(given, stored)
}
