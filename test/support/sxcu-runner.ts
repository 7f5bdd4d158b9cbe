// Does with a .sxcu what ShareX 19 does, as read in its source. It knows nothing of the host.

const IMAGE_EXTENSIONS = ['jpg', 'jpeg', 'png', 'gif', 'bmp', 'ico', 'tif', 'tiff']
const MIME_TYPES = { png: 'image/png', jpg: 'image/jpeg', gif: 'image/gif', webp: 'image/webp' }
const BOUNDARY = `${'-'.repeat(20)}8de3f1a2b4c5d6e`

/** Throws where ShareX would refuse the file, or silently read it in another way. */
export function importSxcu(text) {
  const config = JSON.parse(text)
  if (!/^\d+(\.\d+){1,3}$/.test(config.Version)) throw new Error('Version does not parse')
  if (config.Version.localeCompare('13.7.1', 'en', { numeric: true }) <= 0) {
    throw new Error('Version selects the old template syntax')
  }
  if (config.Body !== 'MultipartFormData' || !config.FileFormName) {
    throw new Error('The runner sends only multipart bodies')
  }
  return { ...config, destinations: config.DestinationType.split(/,\s*/) }
}

/** `{name:a|b}` calls, backslash escapes, and a stray `}` or `|` that ends the value. */
export function expand(template, functions = {}) {
  let at = 0
  function text(stops) {
    let result = ''
    while (at < template.length && !stops.includes(template[at])) {
      const character = template[at++]
      if (character === '\\') result += template[at++] ?? ''
      else result += character === '{' ? call() : character
    }
    return result
  }
  function call() {
    const name = text(':}|').toLowerCase()
    const parameters = []
    while (at < template.length && template[at++] !== '}') parameters.push(text('}|'))
    if (!functions[name]) throw new Error(`Invalid function name: ${name}`)
    return functions[name](...parameters)
  }
  return text('}|')
}

function jsonPath(body, path) {
  const steps = path.split(/[.[\]]+/).filter(Boolean)
  const value = steps.reduce((node, step) => node?.[step], JSON.parse(body)) ?? ''
  if (typeof value === 'object') throw new Error(`${path} is not a string`)
  return String(value)
}

function expandValues(map = {}) {
  return Object.entries(map).map(([key, value]) => {
    if (value.includes('%')) throw new Error(`ShareX would expand a % pattern in ${key}`)
    return [key, expand(value)]
  })
}

/** Gives `{ url, thumbnailUrl, deletionUrl }`, or `{ error }`, beside the `status`. */
export async function shareXUpload(config, { name, bytes }, send) {
  const extension = name.split('.').at(-1).toLowerCase()
  const destination = IMAGE_EXTENSIONS.includes(extension) ? 'ImageUploader' : 'FileUploader'
  if (!config.destinations.includes(destination)) return { sentElsewhere: true }

  const part = (rest) => `--${BOUNDARY}\r\nContent-Disposition: form-data; name=${rest}`
  const type = MIME_TYPES[extension] ?? 'application/octet-stream'
  const body = Buffer.concat([
    ...expandValues(config.Arguments).map(([key, value]) =>
      Buffer.from(part(`"${key}"\r\n\r\n${value}\r\n`)),
    ),
    Buffer.from(part(`"${config.FileFormName}"; filename="${name}"\r\n`)),
    Buffer.from(`Content-Type: ${type}\r\n\r\n`),
    bytes,
    Buffer.from(`\r\n--${BOUNDARY}--\r\n`),
  ])
  const url = new URL(expand(config.RequestURL))
  for (const [key, value] of expandValues(config.Parameters)) url.searchParams.append(key, value)
  const response = await send(url.href, {
    method: config.RequestMethod ?? 'POST',
    body,
    headers: [
      ['Content-Type', `multipart/form-data; boundary=${BOUNDARY}`],
      ['Content-Length', String(body.length)],
      ['User-Agent', 'ShareX/19.0.2'],
      ...expandValues(config.Headers),
    ],
  })

  const reply = await response.text()
  const read = (template = '') => expand(template, { json: (path) => jsonPath(reply, path) })
  const { status } = response
  if (!response.ok) return { status, error: read(config.ErrorMessage) }
  return {
    status,
    url: config.URL ? read(config.URL) : reply,
    thumbnailUrl: read(config.ThumbnailURL),
    deletionUrl: read(config.DeletionURL),
  }
}
