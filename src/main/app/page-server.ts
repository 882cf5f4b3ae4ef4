import { protocol, type Protocol } from 'electron'
import { readFile } from 'node:fs/promises'
import { extname, join } from 'node:path'
import { RESOURCES } from '../resources'

export const SCHEME = 'knobloop'
const PAGE_ROOT = `${SCHEME}://app/`
export const PAGE_URL = `${PAGE_ROOT}index.html`

const CONTENT_SECURITY_POLICY = [
  "default-src 'none'",
  // The worklet compiles WebAssembly, and CodeMirror writes style elements.
  "script-src 'self' 'wasm-unsafe-eval'",
  "style-src 'self' 'unsafe-inline'",
  "img-src 'self' data:",
  "font-src 'self'",
  "base-uri 'none'",
  "form-action 'none'",
  "frame-ancestors 'none'",
].join('; ')

const MEDIA_TYPES: Readonly<Record<string, string>> = {
  '.html': 'text/html; charset=utf-8',
  '.js': 'text/javascript; charset=utf-8',
  '.css': 'text/css; charset=utf-8',
  '.woff2': 'font/woff2',
  '.png': 'image/png',
  '.gif': 'image/gif',
}

/** The build's own files have plain names, so nothing that could leave their folder gets through. */
const BUILT_FILE = /^\/(assets\/)?[\w-][\w.-]*$/

export function isOwnPage(url: string | undefined): boolean {
  return url?.startsWith(PAGE_ROOT) ?? false
}

/** Has to be called before the app is ready. Unlike `file:`, this scheme can carry a policy and reaches no other file. */
export function registerPageScheme(): void {
  protocol.registerSchemesAsPrivileged([
    { scheme: SCHEME, privileges: { standard: true, secure: true, codeCache: true } },
  ])
}

export function servePage(): void {
  serveFiles(protocol, {
    root: PAGE_ROOT,
    paths: BUILT_FILE,
    folder: RESOURCES.page,
    policy: CONTENT_SECURITY_POLICY,
  })
}

interface Site {
  /** What each of its URLs begins with. */
  readonly root: string
  /** It must match no path that could leave the folder. */
  readonly paths: RegExp
  readonly folder: string
  readonly policy: string
}

/** Answers a session's requests on the scheme with one site's files, and refuses all others. */
export function serveFiles(server: Protocol, { root, paths, folder, policy }: Site): void {
  server.handle(SCHEME, async ({ url }) => {
    const { pathname } = new URL(url)
    if (!url.startsWith(root) || !paths.test(pathname)) return Response.error()
    const headers = {
      'Content-Type': MEDIA_TYPES[extname(pathname)] ?? 'application/octet-stream',
      'Content-Security-Policy': policy,
    }
    return readFile(join(folder, pathname)).then(
      (bytes) => new Response(bytes, { headers }),
      () => Response.error(),
    )
  })
}
