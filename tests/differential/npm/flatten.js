// Flattens models with the MiniZinc of npm's package, one after another, so that its WebAssembly is
// compiled only once.
//
//   node flatten.js FOLDER
//
// Each line of standard input is a JSON array of the compiler's arguments and a model's text. The
// compiler sees the model as `model.mzn`, next to the files of FOLDER. Each line of standard output
// is `{"Ok": flatzinc}` or `{"Err": messages}`.
"use strict";
const fs = require("fs");
const path = require("path");
const readline = require("readline");
const vm = require("vm");

const distribution = path.join(__dirname, "node_modules/minizinc/dist");

// Outside a browser, the package's interface needs a native MiniZinc. So this runs the package's
// web worker directly. It returns a function that sends the worker a message and awaits its answer.
async function startWorker() {
  const script = path.join(distribution, "minizinc-worker.js");
  let listener, answer;
  const scope = {
    require,
    __filename: script,
    __dirname: distribution,
    addEventListener: (_type, callback) => (listener = callback),
    postMessage: (message) => answer(message),
  };
  vm.compileFunction(fs.readFileSync(script, "utf8"), Object.keys(scope))(...Object.values(scope));
  const ask = (data) =>
    new Promise((resolve) => {
      answer = (message) => (message.type === "ready" && data.args ? null : resolve(message));
      listener({ data });
    });
  await ask({
    wasmURL: path.join(distribution, "minizinc.wasm"),
    dataURL: path.join(distribution, "minizinc.data"),
  });
  return ask;
}

// The contents of the files under a folder, by their relative paths.
function readTree(root, folder = "") {
  const entries = fs.readdirSync(path.join(root, folder)).map((name) => {
    const relative = path.posix.join(folder, name);
    const file = path.join(root, relative);
    return fs.statSync(file).isDirectory()
      ? readTree(root, relative)
      : { [relative]: fs.readFileSync(file) };
  });
  return Object.assign({}, ...entries);
}

async function main() {
  const tree = readTree(process.argv[2]);
  let ask = await startWorker();
  for await (const line of readline.createInterface({ input: process.stdin })) {
    const [options, model] = JSON.parse(line);
    const exit = await ask({
      args: [...options, "--fzn", "model.fzn", "model.mzn"],
      files: { ...tree, "model.mzn": model },
      outputFiles: ["model.fzn"],
    });
    const result =
      exit.code === 0 ? { Ok: exit.outputFiles["model.fzn"] } : { Err: exit.stderr ?? exit.message };
    console.log(JSON.stringify(result));
    // A compiler that crashed leaves its memory in an unknown state.
    if (exit.code < 0) ask = await startWorker();
  }
}

main();
