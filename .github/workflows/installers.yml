name: Installers

on:
  push:
    branches: [main]
    tags: ['v*']
  pull_request:
  workflow_dispatch:

permissions:
  contents: read

jobs:
  installers:
    strategy:
      fail-fast: false
      matrix:
        include:
          - os: ubuntu-latest
            app: dist/linux-unpacked/htm-lab
            display: xvfb-run --auto-servernum --server-args="-screen 0 1920x1080x24"
          - os: macos-latest
            app: dist/mac-arm64/HTM Lab.app/Contents/MacOS/HTM Lab
          - os: windows-latest
            app: dist/win-unpacked/HTM Lab.exe
    runs-on: ${{ matrix.os }}
    timeout-minutes: 30
    defaults:
      run:
        shell: bash
    steps:
      - uses: actions/checkout@v5
      - uses: actions/setup-node@v5
        with:
          node-version: 24
          cache: npm
      - run: npm ci
      - run: npx --no install-electron
      - name: Run the journey in Electron, from the checkout
        run: ${{ matrix.display }} npx playwright test --grep @electron
      - run: npm run dist
      - name: Run the journey in the packed app
        run: ${{ matrix.display }} npx playwright test --grep @electron
        env:
          HTM_LAB_APP: ${{ github.workspace }}/${{ matrix.app }}
      - uses: actions/upload-artifact@v4
        with:
          name: htm-lab-${{ runner.os }}
          if-no-files-found: error
          path: |
            dist/*.AppImage
            dist/*.deb
            dist/*.dmg
            dist/*.exe
      - run: npm run test:install
