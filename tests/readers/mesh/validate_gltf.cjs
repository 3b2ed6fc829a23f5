// Prints the Khronos validator's errors and warnings for the files named, as one JSON list.

const { readFileSync } = require("node:fs");
const path = require("node:path");
const { validateBytes } = require("gltf-validator");

async function complaints(file) {
  const read = (name) => new Uint8Array(readFileSync(name));
  const externalResourceFunction = async (uri) =>
    read(path.join(path.dirname(file), decodeURIComponent(uri)));
  const report = await validateBytes(read(file), { externalResourceFunction, maxIssues: 0 });
  const serious = report.issues.messages.filter(({ severity }) => severity <= 1);
  return serious.map((message) => ({ file, ...message }));
}

Promise.all(process.argv.slice(2).map(complaints)).then((all) =>
  console.log(JSON.stringify(all.flat().slice(0, 20))),
);
