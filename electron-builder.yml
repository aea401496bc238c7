# `npm run dist` reads this through build/installer-config.js.
appId: app.htmlab.HtmLab
artifactName: ${name}-${version}-${os}-${arch}.${ext}
icon: resources/icon.png
directories:
  buildResources: resources
publish: null
# Nothing needs compiling: the engine is WebAssembly.
npmRebuild: false
electronLanguages: [en]
toolsets:
  # A static runtime. The default one needs libfuse2, which current Ubuntu, Debian and Fedora leave out.
  appimage: 1.0.3
extraMetadata:
  # A deb must name a page, and the project has no site of its own.
  homepage: https://en.wikipedia.org/wiki/Hierarchical_temporal_memory

files:
  - out/{main,preload,renderer}/**
  - resources/icon.png
  - LICENSE
  # Sources, and builds for browsers and bundlers, that Node never loads.
  - '!**/node_modules/**/*.{map,ts,mts,cts}'
  - '!**/node_modules/pdfmake/{build,src}/**'
  - '!**/node_modules/pdfkit/js/pdfkit.{standalone.js,browser.mjs,node.mjs}'
  - '!**/node_modules/fontkit/dist/browser/**'
  - '!**/node_modules/bullmq/dist/esm/**'
  - '!**/node_modules/luxon/{src,build/amd,build/cjs-browser,build/global}/**'
  - '!**/node_modules/msgpackr/dist/{test,index,index-no-eval}{,.min}.js'
  # Under Node, fontkit uses zlib in its place.
  - '!**/node_modules/brotli/**'

# Worker threads load real files. They need package.json to know that ours are ES modules.
asarUnpack:
  - package.json
  - out/main/**
  - out/renderer/LICENSES.md
  - resources/icon.png
  - node_modules/piscina/**
  - node_modules/@resvg/**
  - node_modules/ws/**

linux:
  target: [AppImage, deb]
  executableName: htm-lab
  syncDesktopName: true
  desktop:
    entry:
      Name: HTM Lab
  category: Science
  maintainer: HTM Lab contributors

appImage:
  # The default turns the sandbox off everywhere. The launcher still does so where it cannot work, and the app asks.
  executableArgs: []

mac:
  target:
    - target: dmg
      arch: [arm64, x64]
  category: public.app-category.education
  # Signed without a certificate, which is the least that Apple silicon runs.
  identity: '-'
  hardenedRuntime: false
  extendInfo:
    # The Dock icon takes any file or folder, but the app becomes the default for none.
    CFBundleDocumentTypes:
      - CFBundleTypeName: Data, config or run
        CFBundleTypeRole: Viewer
        LSHandlerRank: Alternate
        LSItemContentTypes: [public.data, public.folder]

win:
  target: nsis
