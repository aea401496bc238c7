// Test runners replace `import()` in the files that they load. This one is required, so it keeps Node's.
module.exports = (url) => import(url);
