// npm only warns about `engines`, and the build would then fail with no word of the cause.
const [major, minor] = process.versions.node.split('.').map(Number);
if (!((major === 20 && minor >= 19) || (major === 22 && minor >= 12) || major > 22)) {
  console.error(
    `error: This is Node.js ${process.versions.node}. HTM Lab needs 22.12 or later, or 20.19 or a later 20.`,
  );
  process.exit(1);
}
