name: Test and build

on: [push, pull_request]

permissions:
  contents: read

jobs:
  build:
    strategy:
      fail-fast: false
      matrix:
        # Each builds for its own processor, so Intel Macs have a runner of their own.
        os: [ubuntu-latest, macos-latest, macos-15-intel, windows-latest]
    runs-on: ${{ matrix.os }}
    timeout-minutes: 60
    env:
      CSC_IDENTITY_AUTO_DISCOVERY: false
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with:
          node-version: 22
          cache: npm
      - run: npm ci
      - name: Fetch the official Electron
        run: npx install-electron
      - run: npm run lint
      - run: npm run typecheck
      - run: npm run unit

      # The system tests fetch other versions of Node.js with it.
      - if: runner.os == 'Linux'
        uses: mamba-org/setup-micromamba@v2

      # As root, because the tests install system packages and the .deb.
      - name: Test the built program
        if: runner.os == 'Linux'
        run: |
          sudo --preserve-env=CI env "PATH=$PATH" npm test
          sudo --preserve-env=CI env "PATH=$PATH" npm run test:system
          sudo chown -R "$USER" .
      # Windows has no virtual MIDI ports, so the few of these that need one skip themselves there.
      - name: Test the window and the command line
        if: runner.os != 'Linux'
        run: npm run e2e -- tests/e2e/window system/window-access tests/e2e/cli

      - run: npm run package
      - if: runner.os == 'Linux'
        run: npm run package -- AppImage
      - uses: actions/upload-artifact@v4
        with:
          name: knobloop-${{ runner.os }}-${{ runner.arch }}
          path: dist/knobloop-*
          if-no-files-found: error
