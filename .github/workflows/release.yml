# On a tag such as v0.1.0, attaches the server and the VS Code extension for each platform to a release.
name: Release

on:
  push:
    tags: ["v[0-9]+.[0-9]+.[0-9]+"]

permissions:
  contents: read

defaults:
  run:
    shell: bash

jobs:
  build:
    strategy:
      matrix:
        include:
          # In an older system than the runner's, so that the binary asks for an older glibc.
          - { os: ubuntu-latest, container: "rust:1-bookworm", platform: linux-x64, program: lr-lsp }
          - { os: macos-latest, platform: darwin-arm64, program: lr-lsp }
          - { os: windows-latest, platform: win32-x64, program: lr-lsp.exe }
    runs-on: ${{ matrix.os }}
    container: ${{ matrix.container }}
    env:
      NAME: lr-lsp-${{ github.ref_name }}-${{ matrix.platform }}
      PROGRAM: ${{ matrix.program }}
    steps:
      - uses: actions/checkout@v7
        with:
          persist-credentials: false
      - uses: actions/setup-node@v7
        with:
          node-version: 24
          package-manager-cache: false

      - name: Build the server
        run: |
          rustup toolchain install stable --profile minimal --no-self-update
          cargo +stable build --release --locked --package lr-lsp

      - name: Check the versions against the tag
        run: |
          version=${GITHUB_REF_NAME#v}
          test "$("target/release/$PROGRAM" --version)" = "lr-lsp $version"
          test "$(node -p 'require("./editors/vscode/package.json").version')" = "$version"

      - name: Package the extension
        working-directory: editors/vscode
        run: |
          npm ci --ignore-scripts --no-audit --no-fund
          LR_LSP="../../target/release/$PROGRAM" npm run package

      - name: Collect the files
        run: |
          mkdir assets "$NAME"
          cp "target/release/$PROGRAM" LICENSE-APACHE LICENSE-MIT "$NAME"
          tar -czf "assets/$NAME.tar.gz" "$NAME"
          cp editors/vscode/lr-lsp.vsix "assets/$NAME.vsix"

      - uses: actions/upload-artifact@v7
        with:
          name: ${{ matrix.platform }}
          path: assets
          if-no-files-found: error

  release:
    needs: build
    runs-on: ubuntu-latest
    permissions:
      contents: write
    steps:
      - uses: actions/download-artifact@v8
        with:
          path: assets
          merge-multiple: true
      - name: Publish
        env:
          GH_TOKEN: ${{ github.token }}
          GH_REPO: ${{ github.repository }}
        run: gh release create "$GITHUB_REF_NAME" assets/* --verify-tag --generate-notes
