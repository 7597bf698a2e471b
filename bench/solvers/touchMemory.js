// Loaded into the solver's process, to make every page of WASM memory resident as soon as it is allocated. A short run
// then holds as much as one whose linear solves fill the whole Krylov basis.
const pageBytes = 4096;
const { grow } = WebAssembly.Memory.prototype;

/** @param {number} pages */
WebAssembly.Memory.prototype.grow = function (pages) {
  const before = this.buffer.byteLength;
  const result = grow.call(this, pages);
  const words = new Int32Array(this.buffer, before);
  for (let word = 0; word < words.length; word += pageBytes / words.BYTES_PER_ELEMENT) words[word] = 0;
  return result;
};
