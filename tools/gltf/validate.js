// Runs the Khronos validator over every .glb and .gltf file in and below the given folders, and
// fails on any error or warning. Run `npm install` in this folder first.
const fs = require("fs");
const path = require("path");
const validator = require("gltf-validator");

const WARNING = 1;

/**
 * @param {string} folder
 * @returns {string[]}
 */
function models(folder) {
  return fs.readdirSync(folder, { withFileTypes: true }).flatMap((entry) => {
    const file = path.join(folder, entry.name);
    return entry.isDirectory() ? models(file) : /\.gl(b|tf)$/.test(file) ? [file] : [];
  });
}

async function main() {
  const files = process.argv.slice(2).flatMap(models);
  let faulty = 0;
  for (const file of files) {
    const report = await validator.validateBytes(new Uint8Array(fs.readFileSync(file)), { maxIssues: 0 });
    const faults = report.issues.messages.filter((message) => message.severity <= WARNING);
    for (const fault of faults.slice(0, 5)) {
      console.log(`${file}: ${fault.pointer}: ${fault.code}: ${fault.message}`);
    }
    faulty += Number(faults.length > 0);
  }
  console.log(`${files.length} files validated, ${faulty} with errors or warnings`);
  process.exitCode = faulty > 0 || files.length === 0 ? 1 : 0;
}

main();
