// Builds the addon ahead of its first use, unless the package has a binary that fits: loading it does that.
try {
  await import('../index.js');
} catch (error) {
  console.error(error.message);
  process.exitCode = 1;
}
