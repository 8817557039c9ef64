name: Test
on: [push, pull_request]
permissions:
  contents: read
defaults:
  run:
    shell: bash
jobs:
  linux:
    runs-on: ubuntu-24.04
    # The set-up scripts know Debian's packages.
    container: node:20-bookworm
    steps:
      - uses: actions/checkout@v4
      - run: .ci/run

  others:
    strategy:
      fail-fast: false
      matrix:
        os: [macos-15, windows-2025]
    runs-on: ${{ matrix.os }}
    steps:
      - run: git config --global core.autocrlf false
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with:
          node-version: 22
      - if: runner.os == 'macOS'
        run: brew install gcc
      - if: runner.os == 'Windows'
        run: |
          /c/msys64/usr/bin/pacman -Sy --noconfirm mingw-w64-x86_64-gcc-fortran
          cygpath -w /c/msys64/mingw64/bin >> "$GITHUB_PATH"
      - run: npm ci
      - run: node bin/fbind.js doctor
      - run: npm start
      - run: npx vitest run test/calls test/callbacks test/derived-types test/errors test/module-data
