name: Checks and installers

on:
  push:
    branches: [main]
    tags: ['v*']
  pull_request:
  workflow_dispatch:

permissions:
  contents: read

defaults:
  run:
    shell: bash

jobs:
  checks:
    strategy:
      fail-fast: false
      matrix:
        os: [ubuntu-24.04, macos-15, windows-2025]
    runs-on: ${{ matrix.os }}
    timeout-minutes: 45
    steps:
      - uses: actions/checkout@v5
      - uses: actions/setup-node@v5
        with:
          node-version: 24
          cache: npm
      - run: npm ci
      - run: npm run lint
      - run: npm run typecheck
      - run: npm run test:unit
      - run: npm run test:install
      - if: runner.os == 'Linux'
        run: npm run docs:library
      - if: runner.os == 'Linux'
        uses: actions/upload-artifact@v4
        with:
          name: library-reference
          path: out/reference

  # Each installer is installed and launched as a user would. The self-check exits with 0 only if the sandbox is on.
  installers:
    strategy:
      fail-fast: false
      matrix:
        include:
          - os: ubuntu-24.04
            files: dist/*.AppImage
            moreFiles: dist/*.deb
            display: xvfb-run --auto-servernum --server-args="-screen 0 1920x1080x24"
          - os: macos-15
            files: dist/*-arm64.dmg
          - os: macos-15-intel
            files: dist/*-x64.dmg
          - os: windows-2025
            files: dist/*.exe
    runs-on: ${{ matrix.os }}
    timeout-minutes: 45
    steps:
      - uses: actions/checkout@v5
      - uses: actions/setup-node@v5
        with:
          node-version: 24
          cache: npm
      - run: npm ci
      - run: npm run dist
        env:
          # Or a pull request's app would be unsigned, which macOS calls damaged. There is no certificate to leak.
          CSC_FOR_PULL_REQUEST: 'true'

      - name: Install and launch the deb
        if: runner.os == 'Linux'
        run: |
          sudo sysctl -w kernel.apparmor_restrict_unprivileged_userns=1 # as on Ubuntu's desktop
          sudo apt-get update
          sudo apt-get install --yes ./dist/*.deb
          ${{ matrix.display }} htm-lab --self-check
          echo "INSTALLED_APP=/opt/htm-lab/htm-lab" >> "$GITHUB_ENV"
      - name: Start from the clone, following the advice about the sandbox
        if: runner.os == 'Linux'
        run: |
          ${{ matrix.display }} npm start -- --self-check 2>&1 | tee "$RUNNER_TEMP/advice.txt" || true
          grep '^  sudo chown root' "$RUNNER_TEMP/advice.txt" | bash -e
          ${{ matrix.display }} npm start -- --self-check
      - name: Launch the AppImage, without libfuse2
        if: runner.os == 'Linux'
        run: |
          sudo apt-get remove --yes libfuse2t64
          chmod +x dist/*.AppImage
          # Where user namespaces are denied it starts, and reports that the sandbox is off.
          code=0
          ${{ matrix.display }} dist/*.AppImage --self-check || code=$?
          test "$code" = 3
          sudo sysctl -w kernel.apparmor_restrict_unprivileged_userns=0
          ${{ matrix.display }} dist/*.AppImage --self-check

      - name: Install and launch the dmg
        if: runner.os == 'macOS'
        run: |
          hdiutil attach ${{ matrix.files }} -nobrowse -readonly -mountpoint "$RUNNER_TEMP/dmg"
          ditto "$RUNNER_TEMP/dmg/HTM Lab.app" "/Applications/HTM Lab.app"
          hdiutil detach "$RUNNER_TEMP/dmg" -force
          codesign --verify --deep --strict "/Applications/HTM Lab.app"
          app="/Applications/HTM Lab.app/Contents/MacOS/HTM Lab"
          test "$(lipo -archs "$app")" = "$(uname -m)"
          "$app" --self-check
          echo "INSTALLED_APP=$app" >> "$GITHUB_ENV"

      - name: Install and launch the Windows installer
        if: runner.os == 'Windows'
        shell: pwsh
        run: |
          $setup = Start-Process (Get-Item dist/*.exe).FullName -ArgumentList '/S' -Wait -PassThru
          if ($setup.ExitCode -ne 0) { exit $setup.ExitCode }
          $app = (Get-Item "$env:LOCALAPPDATA/Programs/*/HTM Lab.exe").FullName
          $check = Start-Process $app -ArgumentList '--self-check=report.txt' -WorkingDirectory $PWD -Wait -PassThru
          Get-Content report.txt
          Add-Content $env:GITHUB_ENV "INSTALLED_APP=$app"
          exit $check.ExitCode

      - uses: actions/upload-artifact@v4
        with:
          name: htm-lab-${{ runner.os }}-${{ runner.arch }}
          if-no-files-found: error
          path: |
            ${{ matrix.files }}
            ${{ matrix.moreFiles }}

      # Playwright turns the sandbox off, so these add depth to the launches above and do not replace them.
      - name: Run the journey in the installed app
        run: HTM_LAB_APP="$INSTALLED_APP" ${{ matrix.display }} npx playwright test --grep @electron
      - name: Run the journey in Electron, from the clone
        run: |
          npx --no install-electron
          ${{ matrix.display }} npx playwright test --grep @electron
