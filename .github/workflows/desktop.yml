# What .ci/run cannot do: the end-to-end tests in real Electron, and the installers, on all three systems.
name: Desktop

on:
  push:
    branches: [main]
    tags: ['v*']
  pull_request:
  workflow_dispatch:

permissions:
  contents: read

jobs:
  desktop:
    strategy:
      fail-fast: false
      matrix:
        os: [ubuntu-latest, windows-latest, macos-latest]
    runs-on: ${{ matrix.os }}
    timeout-minutes: 60
    defaults:
      run:
        shell: bash
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with:
          node-version: 24
          cache: npm

      - name: Install and build
        id: build
        run: npm ci

      # Neither npm nor electron-vite fetches the program itself.
      - name: Download Electron
        run: node node_modules/electron/install.js

      - name: Give Electron a display and its sandbox
        if: runner.os == 'Linux'
        run: |
          sudo apt-get update
          sudo apt-get install -y xvfb poppler-utils
          sudo chown root node_modules/electron/dist/chrome-sandbox
          sudo chmod 4755 node_modules/electron/dist/chrome-sandbox
          Xvfb :99 -screen 0 1920x1200x24 >/dev/null 2>&1 &
          echo DISPLAY=:99 >>"$GITHUB_ENV"

      # The public data is not here, and CI=true would fail the tests that need it.
      - name: End-to-end tests in Electron
        run: CI=false THALWEG_E2E=electron npm test -- test/e2e --maxWorkers 1

      - name: Installs from a tarball and from git
        if: ${{ !cancelled() && steps.build.outcome == 'success' }}
        run: npm run check:install

      - name: Build the installers
        if: ${{ !cancelled() && steps.build.outcome == 'success' }}
        id: installers
        run: npm run dist -- --publish never

      - uses: actions/upload-artifact@v4
        if: ${{ !cancelled() && steps.installers.outcome == 'success' }}
        with:
          name: installers-${{ runner.os }}
          if-no-files-found: error
          path: |
            dist/*.exe
            dist/*.dmg
            dist/*.deb
            dist/*.AppImage
