// Runs Azurite apart from the command that needs it, so that neither Ctrl-C nor that command's end stops it under
// another. It shuts down, saving its data, when a file called "stop" appears in its folder: Windows has no SIGTERM.
"use strict";
const fs = require("node:fs");
const [, , mode, ...options] = process.argv;

if (mode === "detach") {
  const log = fs.openSync("azurite.log", "w");
  const child = require("node:child_process").spawn(process.execPath, [__filename, "serve", ...options], {
    detached: true, windowsHide: true, stdio: ["ignore", log, log],
  });
  child.unref();
  console.log(child.pid);
} else {
  process.argv.splice(2, 1);
  const watch = setInterval(() => {
    if (fs.existsSync("stop") && process.emit("SIGTERM")) clearInterval(watch);
  }, 50).unref();

  // Once its three services have saved and closed, it would only be waiting for idle connections to time out.
  const log = console.log;
  let open = 3;
  console.log = (...words) => {
    log(...words);
    if (/successfully closed/.test(words[0]) && --open === 0) process.exit(0);
  };
  require("./tune.js");
  require("azurite/dist/src/azurite.js");
}
