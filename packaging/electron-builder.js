import { join } from 'node:path'

/** The files that Knobloop owns, for each system's file associations. */
export const FILE_TYPES = [
  { ext: 'knobloop', name: 'Knobloop set', mimeType: 'application/x-knobloop-set', role: 'Editor' },
  {
    ext: 'knobpattern',
    name: 'Knobloop pattern',
    mimeType: 'application/x-knobloop-pattern',
    role: 'Editor',
  },
]

/** On Linux the plain name is the command line's. */
export const LINUX_EXECUTABLE = 'knobloop-app'

/** A fallback runtime is a third party's copy, so whatever is built on it says that it is not a release. */
export function testBuildMark(runtime) {
  return runtime.isFallback ? '-test-build' : ''
}

export function builderConfig(runtime) {
  return {
    appId: 'app.knobloop.Knobloop',
    artifactName: `knobloop-\${version}-\${os}-\${arch}${testBuildMark(runtime)}.\${ext}`,
    directories: { output: 'dist', buildResources: 'packaging' },
    icon: 'resources/icon.png',
    electronDist: runtime.folder,
    electronVersion: runtime.version,
    extraMetadata: { main: 'out/main/packaged.js', desktopName: 'knobloop.desktop' },
    files: [
      'out/**',
      // Already inside the bundle in out/main.
      '!out/quickjs',
      // Beside the archive, where it can be read.
      '!out/THIRD-PARTY-LICENSES.md',
      'resources/**',
      '!node_modules/node-addon-api/**',
      '!node_modules/@julusian/midi/{src-cpp,vendor}/**',
      '!node_modules/koffi/{doc,lib,vendor}/**',
    ],
    // The system loads an addon only from a real file. Both are prebuilt for every Electron, so nothing is compiled.
    asarUnpack: ['node_modules/@julusian/midi/prebuilds/**', 'node_modules/@koromix/**'],
    npmRebuild: false,
    extraResources: [{ from: 'out/THIRD-PARTY-LICENSES.md', to: 'THIRD-PARTY-LICENSES.md' }],
    electronLanguages: ['en-GB', 'en-US', 'en_GB', 'en'],
    fileAssociations: FILE_TYPES,
    electronFuses: {
      runAsNode: false,
      enableNodeOptionsEnvironmentVariable: false,
      enableNodeCliInspectArguments: false,
      enableEmbeddedAsarIntegrityValidation: true,
      onlyLoadAppFromAsar: true,
      grantFileProtocolExtraPrivileges: false,
      resetAdHocDarwinSignature: true,
    },
    publish: null,
    linux: {
      target: 'AppImage',
      executableName: LINUX_EXECUTABLE,
      category: 'AudioVideo;Audio;Midi;Sequencer',
      extraFiles: ['LICENSE', { from: 'packaging/linux/knobloop', to: 'knobloop' }],
    },
    mac: {
      target: 'dmg',
      category: 'public.app-category.music',
      extraResources: [
        'LICENSE',
        // These lie beside Electron.app, which is all that electron-builder takes from an unpacked runtime.
        { from: join(runtime.folder, 'LICENSE'), to: 'LICENSE.electron.txt' },
        { from: join(runtime.folder, 'LICENSES.chromium.html'), to: 'LICENSES.chromium.html' },
      ],
      extendInfo: {
        NSLocalNetworkUsageDescription:
          'With Link on, Knobloop shares its tempo with apps nearby. With OSC on, it talks to your phone or tablet.',
        // Without this and the entitlements, macOS refuses the audio input without asking.
        NSMicrophoneUsageDescription:
          'Knobloop uses the audio input that you choose to hear and record your synthesiser.',
      },
      entitlements: 'packaging/entitlements.mac.plist',
      entitlementsInherit: 'packaging/entitlements.mac.plist',
    },
    win: { target: 'nsis', extraResources: ['LICENSE'] },
    // File associations on Windows need an installation for all users.
    nsis: { oneClick: false, perMachine: true, allowToChangeInstallationDirectory: true },
  }
}
