// Prints the errors and warnings that Khronos's validator finds in a .glb file. The exit status is
// 1 if there is an error.
const fs = require("node:fs");
const validator = require("gltf-validator");

const bytes = new Uint8Array(fs.readFileSync(process.argv[2]));
validator.validateBytes(bytes, { maxIssues: 0 }).then(({ issues }) => {
  for (const { severity, code, pointer, message } of issues.messages) {
    if (severity <= 1) console.log(`${["error", "warning"][severity]} ${code} ${pointer}: ${message}`);
  }
  console.log(`${issues.numErrors} errors, ${issues.numWarnings} warnings`);
  process.exitCode = issues.numErrors > 0 ? 1 : 0;
});
