/**
 * What electron-builder.yml cannot say for one system alone. A deb installs to /opt/PRODUCT, and Chromium's setuid
 * sandbox fails in a path with a space. The app's own name, and so its settings folder, come from package.json.
 */
export const overridesFor = (platform) => (platform === 'linux' ? { productName: 'htm-lab' } : {});

export default { extends: 'file:electron-builder.yml', ...overridesFor(process.platform) };
