# Builds the binary and the wheel on each platform, packs all the binaries into one npm tarball, and
# attaches the wheels and the tarball to a draft release.
name: Release

on:
  push:
    tags: ["v*"]
  workflow_dispatch:

permissions:
  contents: read

jobs:
  build:
    strategy:
      matrix:
        include:
          - { runner: ubuntu-24.04, target: x86_64-unknown-linux-musl }
          - { runner: ubuntu-24.04-arm, target: aarch64-unknown-linux-musl }
          - { runner: macos-15-intel, target: x86_64-apple-darwin }
          - { runner: macos-15, target: aarch64-apple-darwin }
          - { runner: windows-2025, target: x86_64-pc-windows-msvc }
    runs-on: ${{ matrix.runner }}
    defaults:
      run:
        shell: bash
    env:
      TARGET: ${{ matrix.target }}
    steps:
      - uses: actions/checkout@v5
      - uses: actions/setup-node@v5
        with:
          node-version: 22
      - uses: actions/setup-python@v6
        with:
          python-version: "3.12"
      - name: Install the toolchain
        run: |
          rustup toolchain install stable --profile minimal --component llvm-tools --target "$TARGET"
          rustup default stable
          pip install --constraint .ci/requirements.txt maturin
      # A static binary runs on every distribution, so one package serves glibc and musl.
      - name: Prepare a static build
        if: runner.os == 'Linux'
        run: |
          sudo apt-get update
          sudo apt-get install --yes musl-tools
          echo "TARGET_CC=musl-gcc" >>"$GITHUB_ENV"
          echo "WHEEL_TAGS=--compatibility manylinux2014 musllinux_1_1" >>"$GITHUB_ENV"
      - name: Build the binary, its wheel and an npm tarball for this platform
        run: |
          binary=$(python tools/dist --require-profile --target "$TARGET" --wheel $WHEEL_TAGS)
          mkdir dist
          mv target/dist/*.whl dist
          node packaging/npm/build.mjs --binary "$binary" --out npm
      - name: Try both
        run: |
          npm install --offline --prefix "$RUNNER_TEMP/npm" ./npm/*.tgz
          "$RUNNER_TEMP/npm/node_modules/.bin/jsvet" check packaging
          pip install --no-index --find-links dist jsvet
          jsvet check packaging
      - name: Take the binary that was tried
        run: cp -r "$RUNNER_TEMP/npm/node_modules/jsvet/bin" binaries
      - uses: actions/upload-artifact@v4
        with:
          name: binary-${{ matrix.target }}
          path: binaries
      - uses: actions/upload-artifact@v4
        with:
          name: dist-${{ matrix.target }}
          path: dist

  npm:
    needs: build
    runs-on: ubuntu-24.04
    steps:
      - uses: actions/checkout@v5
      - uses: actions/setup-node@v5
        with:
          node-version: 22
      - uses: actions/download-artifact@v5
        with:
          pattern: binary-*
          path: binaries
          merge-multiple: true
      - name: Pack the binaries of all platforms
        run: |
          arguments=()
          for file in binaries/*/*; do
            arguments+=(--binary "$(basename "$(dirname "$file")")=$file")
          done
          node packaging/npm/build.mjs "${arguments[@]}" --out dist
      - name: Try it
        run: |
          npm install --offline --prefix "$RUNNER_TEMP/npm" ./dist/*.tgz
          "$RUNNER_TEMP/npm/node_modules/.bin/jsvet" check packaging
      - uses: actions/upload-artifact@v4
        with:
          name: dist-npm
          path: dist

  release:
    if: github.ref_type == 'tag'
    needs: npm
    runs-on: ubuntu-24.04
    permissions:
      contents: write
    steps:
      - uses: actions/download-artifact@v5
        with:
          pattern: dist-*
          path: dist
          merge-multiple: true
      - run: gh release create "$GITHUB_REF_NAME" dist/* --draft --repo "$GITHUB_REPOSITORY"
        env:
          GH_TOKEN: ${{ github.token }}
