# Builds the npm tarballs and the wheel on each platform, and attaches them to a draft release.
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
          rustup toolchain install stable --profile minimal --target "$TARGET"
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
      - name: Build the npm tarballs
        run: node packaging/npm/build.mjs --target "$TARGET" --out dist
      - name: Build the wheel
        working-directory: packaging/python
        run: maturin build --release --locked --target "$TARGET" --out ../../dist $WHEEL_TAGS
      - name: Try both
        run: |
          npm install --offline --prefix "$RUNNER_TEMP/npm" ./dist/*.tgz
          "$RUNNER_TEMP/npm/node_modules/.bin/jsvet" check packaging
          pip install --no-index --find-links dist jsvet
          jsvet check packaging
      - name: Keep one copy of the launcher
        if: matrix.target != 'x86_64-unknown-linux-musl'
        run: rm dist/jsvet-[0-9]*.tgz
      - uses: actions/upload-artifact@v4
        with:
          name: ${{ matrix.target }}
          path: dist

  release:
    if: github.ref_type == 'tag'
    needs: build
    runs-on: ubuntu-24.04
    permissions:
      contents: write
    steps:
      - uses: actions/download-artifact@v5
        with:
          path: dist
          merge-multiple: true
      - run: gh release create "$GITHUB_REF_NAME" dist/* --draft --repo "$GITHUB_REPOSITORY"
        env:
          GH_TOKEN: ${{ github.token }}
