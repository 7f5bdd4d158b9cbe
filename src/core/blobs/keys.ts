// An original's key in the store is its SHA-256, with nothing around it.

export function renditionKey(sha256: string, name: string): string {
  return `renditions/${sha256}/${name}`
}

/** The blob that a key belongs to, or null for an object that is not ours. */
export function blobOfKey(key: string): string | null {
  const match = /^([0-9a-f]{64})$|^renditions\/([0-9a-f]{64})\//.exec(key)
  return match?.[1] ?? match?.[2] ?? null
}
