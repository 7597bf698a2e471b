// Preloaded, it makes a GPU addon fail. FAULT is JSON: the `call` that fails, on which `cards`, and with what `message`.
const fs = require('node:fs');
const { syncBuiltinESMExports } = require('node:module');

const { call, cards, message } = JSON.parse(process.env.FAULT);

function failAt(name, card) {
  if (name !== call || (cards && !cards.includes(card))) return;
  if (message !== 'abort') throw new Error(message);
  console.error('no code object');
  // In place of abort(), which would leave a core file.
  process.kill(process.pid, 'SIGKILL');
}

function faulty(addon) {
  const survey = () => (failAt('survey'), addon.survey());
  function Session(card, ...options) {
    failAt('open', card);
    const session = new addon.Session(card, ...options);
    const method =
      (_, name) =>
      (...args) => (failAt(name, card), session[name](...args));
    return new Proxy({}, { get: method });
  }
  return { ...addon, survey, Session };
}

const load = require.extensions['.node'];
require.extensions['.node'] = (module, path) => {
  load(module, path);
  module.exports = faulty(module.exports);
};

const { existsSync } = fs;
fs.existsSync = (path) => path === '/dev/kfd' || existsSync(path);
syncBuiltinESMExports();
