appId: app.htmlab.HtmLab
artifactName: ${name}-${version}-${os}-${arch}.${ext}
icon: resources/icon.png
directories:
  buildResources: resources
publish: null
# Nothing needs compiling: the engine is WebAssembly.
npmRebuild: false
electronLanguages: [en]
extraMetadata:
  # A deb must name a page, and the project has no site of its own.
  homepage: https://en.wikipedia.org/wiki/Hierarchical_temporal_memory

files:
  - out/{main,preload,renderer}/**
  - resources/icon.png
  # Sources, and builds for browsers and bundlers, that Node never loads.
  - '!**/node_modules/**/*.{map,ts,mts,cts}'
  - '!**/node_modules/pdfmake/{build,src}/**'
  - '!**/node_modules/pdfkit/js/pdfkit.{standalone.js,browser.mjs,node.mjs}'
  - '!**/node_modules/fontkit/dist/browser/**'
  - '!**/node_modules/bullmq/dist/esm/**'
  - '!**/node_modules/luxon/{src,build/amd,build/cjs-browser,build/global}/**'

# Worker threads load real files. They need package.json to know that ours are ES modules.
asarUnpack:
  - package.json
  - out/main/**
  - out/renderer/LICENSES.md
  - resources/icon.png
  - node_modules/piscina/**

linux:
  target: [AppImage, deb]
  executableName: htm-lab
  syncDesktopName: true
  category: Science
  maintainer: HTM Lab contributors

appImage:
  # The default turns the sandbox off everywhere. The launcher still does so where it cannot work.
  executableArgs: []

mac:
  target: dmg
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
