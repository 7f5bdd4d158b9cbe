/** What a client's config is made from. Each writer escapes them for its own client. */
export interface ConfigTerms {
  siteName: string
  uploadUrl: string
  token: string
}
