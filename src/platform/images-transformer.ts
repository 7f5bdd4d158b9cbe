import type { Transformer } from '../core/ports/edge.ts'

const QUALITY = 85

/** Not an image, too many pixels, an unsupported format, could not be processed. */
const REFUSAL_CODES = [9412, 9413, 9520, 9523]

export function imagesTransformer(images: ImagesBinding): Transformer {
  return {
    async transform(source, { box, format, animated }) {
      try {
        const result = await images
          .input(source)
          .transform(box ? { width: box.side, height: box.side, fit: box.fit } : {})
          .output({
            format: `image/${format}`,
            anim: animated,
            // A quality would make PNG a palette image, and JPEG has no transparency.
            ...(format !== 'png' && { quality: QUALITY }),
            ...(format === 'jpeg' && { background: '#ffffff' }),
          })
        return await new Response(result.image()).bytes()
      } catch (error) {
        if (REFUSAL_CODES.includes((error as Partial<ImagesError>).code ?? 0)) return null
        throw error
      }
    },
  }
}
