# Builds the binaries and the playground for a tag, and publishes them. It has never been run.
# scripts/check_release.py runs the steps `try` and `pack`.
name: Release

on:
  push:
    tags: ["v*"]

permissions:
  contents: read

defaults:
  run:
    shell: bash

jobs:
  binary:
    strategy:
      matrix:
        include:
          # The oldest Ubuntu on offer, since a binary needs at least the C library that built it.
          - { os: ubuntu-22.04, system: linux-x86_64, binary: zxski }
          - { os: macos-latest, system: macos-arm64, binary: zxski }
          - { os: windows-latest, system: windows-x86_64, binary: zxski.exe }
    runs-on: ${{ matrix.os }}
    env:
      BINARY: target/release/${{ matrix.binary }}
      SYSTEM: ${{ matrix.system }}
    steps:
      - uses: actions/checkout@v4
      - run: rustup update --no-self-update stable && rustup default stable
      - run: cargo build --locked --release --package zxski
      - id: try
        run: |
          test "$("$BINARY" --version)" = "zxski ${GITHUB_REF_NAME#v}"
          test "$("$BINARY" eval --lang hs 'product [1 .. 20]' --on 48k)" = 2432902008176640000
          "$BINARY" diff --random 100 --seed 1
      - id: pack
        run: |
          name=zxski-$GITHUB_REF_NAME-$SYSTEM
          mkdir -p "$name" dist
          cp -R "$BINARY" README.md LICENSE docs examples roms "$name"
          if [[ $SYSTEM == windows-* ]]; then
            7z a "dist/$name.zip" "$name"
          else
            tar -czf "dist/$name.tar.gz" "$name"
          fi
      - uses: actions/upload-artifact@v4
        with:
          name: zxski-${{ matrix.system }}
          path: dist/*
          if-no-files-found: error

  site:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with:
          node-version: 22
      - run: rustup update --no-self-update stable && rustup default stable
      - run: web/build
      - uses: actions/upload-pages-artifact@v3
        with:
          path: web/dist

  release:
    needs: [binary, site]
    runs-on: ubuntu-latest
    permissions:
      contents: write
    steps:
      - uses: actions/checkout@v4
      - uses: actions/download-artifact@v4
        with:
          pattern: zxski-*
          path: dist
          merge-multiple: true
      - run: gh release create "$GITHUB_REF_NAME" --verify-tag --generate-notes dist/* roms/*.tap
        env:
          GH_TOKEN: ${{ github.token }}

  pages:
    needs: release
    runs-on: ubuntu-latest
    permissions:
      pages: write
      id-token: write
    environment:
      name: github-pages
      url: ${{ steps.deploy.outputs.page_url }}
    steps:
      - uses: actions/deploy-pages@v4
        id: deploy
