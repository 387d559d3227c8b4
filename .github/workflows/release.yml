# Builds and tries the packages for each platform. For a tag, it attaches them to a draft release.
name: Release

on:
  push:
    tags: ["v*"]
  workflow_dispatch:

permissions:
  contents: read

defaults:
  run:
    shell: bash

jobs:
  wheel:
    strategy:
      fail-fast: false
      matrix:
        include:
          - { platform: linux-x64, runner: ubuntu-24.04, target: x86_64-unknown-linux-gnu }
          - { platform: linux-arm64, runner: ubuntu-24.04-arm, target: aarch64-unknown-linux-gnu }
          - { platform: darwin-x64, runner: macos-15-intel, target: x86_64-apple-darwin }
          - { platform: darwin-arm64, runner: macos-15, target: aarch64-apple-darwin }
          - { platform: win32-x64, runner: windows-2025, target: x86_64-pc-windows-msvc }
    runs-on: ${{ matrix.runner }}
    timeout-minutes: 40
    steps:
      - uses: actions/checkout@v5
      - name: Check that the tag is the version
        if: github.ref_type == 'tag'
        run: grep -F "version = \"${GITHUB_REF_NAME#v}\"" Cargo.toml
      - uses: actions/setup-python@v6
        with:
          python-version: "3.12"
      - uses: PyO3/maturin-action@v1
        with:
          target: ${{ matrix.target }}
          rust-toolchain: "1.95"
          manylinux: 2_28
          args: --release --strip --out dist
      - run: pip install dist/*.whl
      - run: bash packaging/try semeq check
      - uses: actions/upload-artifact@v4
        with:
          name: ${{ matrix.platform }}
          path: dist/*.whl

  # The npm packages and the archives hold the very programs that were tried in the wheels.
  packages:
    needs: wheel
    runs-on: ubuntu-24.04
    timeout-minutes: 10
    permissions:
      contents: write
    steps:
      - uses: actions/checkout@v5
      - uses: actions/download-artifact@v5
        with:
          path: wheels
      - name: Repackage the programs
        run: |
          mkdir dist
          programs=()
          for folder in wheels/*; do
            platform=${folder##*/}
            cp "$folder"/*.whl dist
            unzip -j "$folder"/*.whl '*/scripts/semeq*' -d "$folder/semeq"
            programs+=("$platform=$(echo "$folder"/semeq/*)")
            cp LICENSE "$folder/semeq"
            tar -czf "dist/semeq-$platform.tar.gz" -C "$folder" semeq
          done
          node packaging/npm/pack.js dist "${programs[@]}"
          (cd dist && sha256sum -- * >../SHA256SUMS)
          mv SHA256SUMS dist
      - name: Try the npm package
        run: |
          npm install --prefix "$RUNNER_TEMP/node" --offline dist/semeq-[0-9]*.tgz dist/semeq-linux-x64-*.tgz
          packaging/try "$RUNNER_TEMP/node/node_modules/.bin/semeq" check
      - uses: actions/upload-artifact@v4
        with:
          name: packages
          path: dist
      - if: github.ref_type == 'tag'
        env:
          GH_TOKEN: ${{ github.token }}
        run: gh release create "$GITHUB_REF_NAME" --draft --verify-tag --generate-notes dist/*
